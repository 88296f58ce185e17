// Evaluates the route on a grid. Each cell gets a colour, and the route's density relative to its typical density.
// `render/cpu/route.ts` does the same on the CPU.

@group(0) @binding(0) var<uniform> grid: RouteGrid;
@group(0) @binding(1) var<storage> terms: array<RouteTerm>;
// For each tile of the grid, the list of terms that affect it. One workgroup handles one tile, and evaluates only the
// terms in that list.
@group(0) @binding(2) var<storage> tiles: array<u32>;
@group(0) @binding(3) var route: texture_storage_2d<rgba16float, write>;

@compute @workgroup_size(8, 8)
fn fill_route(
  @builtin(global_invocation_id) id: vec3u,
  @builtin(workgroup_id) tile: vec3u,
  @builtin(num_workgroups) tile_count: vec3u,
) {
  if (any(id.xy >= grid.size)) {
    return;
  }
  let point = grid.cell * vec2f(f32(id.x), -f32(id.y));
  let list = tile.y * tile_count.x + tile.x;
  var ranking: Ranking;
  var total = 0.0;
  for (var n = tiles[list]; n < tiles[list + 1u]; n++) {
    let term = terms[tiles[n]];
    let offset = point - term.centre;
    let exponent = dot(term.curvature, vec3f(0.5, 1.0, 0.5) * offset.xxy * offset.xyy);
    let density = term.height * exp(-clamp(exponent, 0.0, 40.0));
    rank(&ranking, term.ending, term.colour, vec2f(1.0, density));
    total += density;
  }
  textureStore(route, id.xy, vec4f(ranked_colour(&ranking, total, grid.neutral), min(total, grid.maxDensity)));
}
