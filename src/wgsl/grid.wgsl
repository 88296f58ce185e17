// Evaluates the cloud's mixture on a lattice of points. Each point gets the log-density and a colour that shows the
// most likely ending.

@group(0) @binding(0) var<uniform> lattice: Lattice;
@group(0) @binding(1) var<storage> terms: array<Term>;
@group(0) @binding(2) var grid: texture_storage_2d<rgba32float, write>;
@group(0) @binding(3) var<uniform> style: DensityStyle;
@group(0) @binding(4) var route: texture_2d<f32>;
@group(0) @binding(5) var bilinear: sampler;
// The combined colour of all layers beneath the particles, at each lattice point.
@group(0) @binding(6) var tints: texture_storage_2d<rgba8unorm, write>;

fn logit_of(index: u32, offset: vec2f) -> f32 {
  return terms[index].logWeight + dot(offset, terms[index].slope - 0.5 * (terms[index].curvature * offset));
}

// Returns two indices into `terms` for the column that contains `point`: its first density term (x) and its first field
// term (y).
fn first_terms(point: vec2f) -> vec2u {
  let column = u32(clamp(round((point.x - lattice.firstColumn) / lattice.columnWidth), 0.0, f32(lattice.columns - 1u)));
  return vec2u(0u, lattice.columns * lattice.densityTerms) + column * vec2u(lattice.densityTerms, lattice.fieldTerms);
}

// Evaluates `count` terms at the point. Returns the colour of the most likely ending in rgb (see `ranking.wgsl`), and
// the log of the sum of the terms in alpha.
fn blend_colours(point: vec2f, first: u32, count: u32) -> vec4f {
  if (count == 0u) {
    return vec4f(0.0, 0.0, 0.0, -1e30);
  }
  var softmax = EMPTY_SOFTMAX;
  var ranking: Ranking;
  for (var index = first; index < first + count; index++) {
    let factors = add_logit(&softmax, logit_of(index, point - terms[index].centre));
    rank(&ranking, terms[index].ending, terms[index].colour, factors);
  }
  return vec4f(ranked_colour(&ranking, softmax.total, lattice.neutral), softmax.top + log(softmax.total));
}

// The route's colour blended over the background. `routeOpacity` in `style.ts` uses the same opacity curve.
fn backdrop_at(point: vec2u) -> vec3f {
  let place = (lattice.routeStride * vec2f(point) + 0.5) / vec2f(textureDimensions(route));
  let value = textureSampleLevel(route, bilinear, place, 0.0);
  return mix(style.background, value.rgb, style.route * (1.0 - exp(-1.3 * value.a)));
}

@compute @workgroup_size(8, 8)
fn fill_grid(@builtin(global_invocation_id) id: vec3u) {
  if (any(id.xy >= lattice.size)) {
    return;
  }
  let point = lattice.corner + lattice.spacing * vec2f(id.xy);
  let first = first_terms(point);
  var cell = blend_colours(point, first.x, lattice.densityTerms);
  if (lattice.mapped != 0u) {
    cell = vec4f(blend_colours(point, first.y, lattice.fieldTerms).rgb, cell.a);
  }
  textureStore(grid, id.xy, cell);
  let clear = (1.0 - style.map) * (1.0 - style.fill * exp(0.5 * clamp(cell.a, -40.0, 0.0)));
  textureStore(tints, id.xy, vec4f(mix(cell.rgb, backdrop_at(id.xy), clear), 1.0));
}
