// A particle's place, look-up and colour, from the legend that `legend.ts` lays out.

const PLANE_MAP = 1u + 2u * VECTOR;

fn into_plane(at: u32, v: Vector) -> vec2f {
  return table[at].xy + vec2f(inner(load_vector(at + 1u), v), inner(load_vector(at + 1u + VECTOR), v));
}

fn sprite_of(x: Vector, start: Vector) -> Sprite {
  var walk = begin_walk(job.steeringAt, x, start);
  var softmax = EMPTY_SOFTMAX;
  var colour = vec3f();
  var look_up = vec2f();
  for (var k = 0u; k < job.targetCount; k++) {
    next_component(&walk, opens_family(&walk));
    let factors = admit(&softmax, walk.logit);
    let entry = job.legendAt + PLANE_MAP + k * (2u + PLANE_MAP);
    colour = factors.x * colour + factors.y * vec3f(table[entry].xy, table[entry + 1u].x);
    look_up = factors.x * look_up + factors.y * into_plane(entry + 2u, walk.residual);
  }
  return Sprite(into_plane(job.legendAt, x), look_up / softmax.total, colour / softmax.total);
}
