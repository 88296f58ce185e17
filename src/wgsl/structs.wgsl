// Every struct that the page fills or reads. TypeScript gets their layouts from this file, at build time.

// One dispatch over a range of particles. Places in the table count in lanes.
struct Job {
  seed: u32,
  // The number, within the seed, of the cloud's particle 0.
  firstNumber: u32,
  firstParticle: u32,
  endParticle: u32,
  firstStep: u32,
  endStep: u32,
  // The row of `firstStep`.
  rowAt: u32,
  // The length of a row.
  rowLanes: u32,
  sourceCount: u32,
  targetCount: u32,
  // 1 if the result goes to `positions`, and 0 if the particles keep it.
  onlyLooks: u32,
  // For long steps: where the steps at the ends of the rows are listed, and for how many rows `merged` has room and sums.
  endsAt: u32,
  particleCount: u32,
  keptRows: u32,
  knownRows: u32,
}

// One dispatch that turns a range of particles into sprites.
struct SpriteJob {
  firstParticle: u32,
  endParticle: u32,
  // In lanes.
  spriteTableAt: u32,
}

// A particle as it is drawn. Positions in the plane are relative to the centre of the viewport.
struct Sprite {
  position: vec2f,
  lookUp: vec2f,
  colour: vec3f,
}

// One Gaussian in the plane. With δ = p − centre, its logit is logWeight + δᵀ (slope − ½ curvature δ).
struct Term {
  centre: vec2f,
  slope: vec2f,
  curvature: mat2x2f,
  colour: vec3f,
  logWeight: f32,
  ending: u32,
}

// Points of the plane in rows, from the top left, and the terms to evaluate there.
struct Lattice {
  corner: vec2f,
  spacing: vec2f,
  size: vec2u,
  // In a time plot each column has terms of its own; otherwise there is one column.
  columns: u32,
  firstColumn: f32,
  columnWidth: f32,
  // Per column. All the density's terms come first in the buffer, then those of the other fields.
  densityTerms: u32,
  fieldTerms: u32,
  // Whether colours come from the fields' terms, which stay accurate far from the cloud.
  mapped: u32,
  neutral: vec3f,
  // How many cells of the route's grid make one of this lattice.
  routeStride: f32,
}

// One Gaussian of the route. `route-terms.ts` explains the numbers.
struct RouteTerm {
  curvature: vec3f,
  height: f32,
  colour: vec3f,
  ending: u32,
  centre: vec2f,
}

struct RouteGrid {
  neutral: vec3f,
  cell: f32,
  size: vec2u,
  maxDensity: f32,
}

// How the grid is painted. `style.ts` explains the numbers.
struct DensityStyle {
  background: vec3f,
  cellPixels: f32,
  route: f32,
  fill: f32,
  map: f32,
  line: f32,
  lineWidth: f32,
  halo: f32,
  haloWidth: f32,
  firstContour: f32,
  contourGap: f32,
  contours: f32,
}

// How sprites are painted. Lengths are in pixels.
struct PointStyle {
  canvas: vec2f,
  pixelsPerUnit: vec2f,
  radius: f32,
  hole: f32,
  opacity: f32,
  atLookUp: u32,
}
