// A particle's place, look-up and colour, from the records of `sprite-table.ts`. `sprites.ts` is its CPU twin.

fn into_plane(at: u32, v: Vector) -> vec2f {
  return vec2f(plane_x(at), plane_y(at)) + vec2f(inner(plane_xRow(at), v), inner(plane_yRow(at), v));
}

fn sprite_of(x: Vector, start: Vector) -> Sprite {
  var cursor = open_drift_row(job.driftRowAt, x, start);
  var softmax = EMPTY_SOFTMAX;
  var colour = vec3f();
  var look_up = vec2f();
  for (var k = 0u; k < job.targetCount; k++) {
    next_component(&cursor, opens_group(&cursor));
    let factors = add_logit(&softmax, cursor.logit);
    let at = job.spriteTableAt + PLANE_LENGTH + k * (COLOUR_LENGTH + PLANE_LENGTH);
    colour = factors.x * colour + factors.y * vec3f(colour_red(at), colour_green(at), colour_blue(at));
    look_up = factors.x * look_up + factors.y * into_plane(at + COLOUR_LENGTH, cursor.residual);
  }
  return Sprite(into_plane(job.spriteTableAt, x), look_up / softmax.total, colour / softmax.total);
}
