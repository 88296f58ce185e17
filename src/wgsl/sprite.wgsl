// A particle's place, look-up and colour, from the records of `sprite-table.ts`. `sprites.ts` is its CPU twin.

fn into_plane(at: u32, v: Vector) -> vec2f {
  return vec2f(plane_x(at), plane_y(at)) + vec2f(inner(plane_xRow(at), v), inner(plane_yRow(at), v));
}

fn colour_at(at: u32) -> vec3f {
  return vec3f(colour_red(at), colour_green(at), colour_blue(at));
}

// `start-colours.ts` has the same formula.
fn start_colour(colours: u32, place: vec2f) -> vec3f {
  let added = place.x * colour_at(colours + COLOUR_LENGTH) + place.y * colour_at(colours + 2u * COLOUR_LENGTH);
  return colour_at(colours) + added * inverseSqrt(1.0 + dot(place, place));
}

// Also adds the particle to its ending's tally, if it has decided.
fn sprite_of(particle: u32, x: Vector, start: Vector) -> Sprite {
  let look = job.spriteTableAt + 2u * PLANE_LENGTH;
  let colours = look + LOOK_LENGTH;
  var cursor = open_row(job.shareRowAt, x, start);
  var softmax = EMPTY_SOFTMAX;
  var ranking: Ranking;
  var look_up = vec2f();
  var chance = (f32((particle * 0x9e3779b9u) >> 9u) + 0.5) * 0x1p-23f;
  var drawn = 0u;
  for (var k = 0u; k < component_count(job.shareRowAt); k++) {
    next_component(&cursor, opens_group(&cursor));
    let factors = add_logit(&softmax, cursor.logit);
    let at = colours + 4u * COLOUR_LENGTH + k * (COLOUR_LENGTH + PLANE_LENGTH);
    rank(&ranking, u32(colour_ending(at)), colour_at(at), factors);
    look_up = factors.x * look_up + factors.y * into_plane(at + COLOUR_LENGTH, cursor.residual);
    // Draws an ending in one pass: this one takes over with its share of the total so far, and the chance is recycled.
    let share = factors.y / softmax.total;
    let taken = chance < share;
    drawn = select(drawn, u32(colour_ending(at)), taken);
    chance = min(select(chance - share, chance, taken) / max(select(1.0 - share, share, taken), 1e-30), 0.9999999);
  }

  var colour = ranked_colour(&ranking, softmax.total, colour_at(colours));
  if (ranking.top.x >= look_certainty(look) * softmax.total) {
    atomicAdd(&tallies[drawn], 1u);
  }
  if (look_byStart(look) > 0.0) {
    colour = start_colour(colours + COLOUR_LENGTH, into_plane(job.spriteTableAt + PLANE_LENGTH, start));
  }
  return Sprite(into_plane(job.spriteTableAt, x), look_up / softmax.total, colour);
}
