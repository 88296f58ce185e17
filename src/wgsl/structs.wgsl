// Every struct that the page fills or reads. TypeScript gets their layouts from this file, at build time.

// The parameters of one dispatch that moves a range of particles. Offsets into the table are counted in lanes (vec2f or
// vec4f).
struct Job {
  seed: u32,
  // The particle number that the random number generator uses for the cloud's particle at index 0.
  firstNumber: u32,
  firstParticle: u32,
  endParticle: u32,
  firstStep: u32,
  endStep: u32,
  // The offset in the table of the row for `firstStep`.
  rowAt: u32,
  // The length of a row, in lanes.
  rowLanes: u32,
  sourceCount: u32,
  targetCount: u32,
  // 1 if the result is written to `positions` for drawing, and 0 if it is saved as the particles' new state.
  isReadOnly: u32,
  // The last four fields are for long steps. `endsAt` is the table offset of the list of grid steps at which the rows
  // begin and end. The noise cache `merged` has room for `keptRows` rows, and already holds the first `knownRows` rows.
  endsAt: u32,
  particleCount: u32,
  keptRows: u32,
  knownRows: u32,
}

// One dispatch that turns a range of particles into sprites.
struct SpriteJob {
  firstParticle: u32,
  endParticle: u32,
  // The offset of the sprite table within `table`, in lanes.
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

// A regular lattice of points in the plane, in rows from the top left, and the numbers of Gaussian terms to evaluate at
// each point.
struct Lattice {
  corner: vec2f,
  spacing: vec2f,
  size: vec2u,
  // In a plot against time, each column shows a different time and has its own terms. In any other view there is one
  // column.
  columns: u32,
  firstColumn: f32,
  columnWidth: f32,
  // The numbers of terms per column. The buffer holds the density terms of all columns first, and then the field terms
  // of all columns.
  densityTerms: u32,
  fieldTerms: u32,
  // 1 if the colours are computed from the field terms, which stay accurate far from the cloud, and 0 if they are
  // computed from the density terms.
  mapped: u32,
  neutral: vec3f,
  // The spacing of this lattice, measured in cells of the route's grid.
  routeStride: f32,
}

// One Gaussian of the route. `route-terms.ts` documents the fields.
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

// How the density grid is painted. `style.ts` documents the fields.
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
