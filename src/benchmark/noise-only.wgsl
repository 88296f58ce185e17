// An upper bound on the speed of any integrator. This kernel only draws the same noise, adds it up and stores the sum.

@group(0) @binding(0) var<storage, read_write> positions: array<vec2f>;

@compute @workgroup_size(64)
fn wander(@builtin(global_invocation_id) id: vec3u) {
  var x = vec2f();
  for (var step = 0u; step < STEPS; step++) {
    x += normal_pair(0u, id.x, step, 0u);
  }
  positions[id.x] = x;
}
