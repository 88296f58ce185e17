// Computes each particle's sprite (its position in the picture, its look-up and its colour) from the records of
// `sprite-table.ts`. `sprites.ts` does the same on the CPU.

@group(0) @binding(0) var<uniform> job: SpriteJob;
// Holds the row from which the responsibilities are computed, followed by the sprite table.
@group(0) @binding(1) var<storage> table: array<Lane>;
@group(0) @binding(2) var<storage> positions: array<Vector>;
@group(0) @binding(3) var<storage> starts: array<Vector>;
@group(0) @binding(4) var<storage, read_write> sprites: array<Sprite>;
// For each ending, the number of particles that are heading for it.
@group(0) @binding(5) var<storage, read_write> tallies: array<atomic<u32>>;

var<private> particle_start: Vector;

fn into_plane(at: u32, v: Vector) -> vec2f {
  return vec2f(plane_x(at), plane_y(at)) + vec2f(inner(plane_xRow(at), v), inner(plane_yRow(at), v));
}

fn colour_at(at: u32) -> vec3f {
  return vec3f(colour_red(at), colour_green(at), colour_blue(at));
}

// The colour of a particle when particles are coloured by where they started. `start-colours.ts` has the same formula.
fn start_colour(colours: u32, place: vec2f) -> vec3f {
  let added = place.x * colour_at(colours + COLOUR_LENGTH) + place.y * colour_at(colours + 2u * COLOUR_LENGTH);
  return colour_at(colours) + added * inverseSqrt(1.0 + dot(place, place));
}

// Computes one particle's sprite. If `counts` is true and the particle's ending is certain enough, it also adds the
// particle to the tally of an ending drawn from its responsibilities.
fn sprite_of(particle: u32, x: Vector, counts: bool) -> Sprite {
  let look = job.spriteTableAt + 2u * PLANE_LENGTH;
  let colours = look + LOOK_LENGTH;
  var cursor = shares_open(0u, x);
  var softmax = EMPTY_SOFTMAX;
  var ranking: Ranking;
  var look_up = vec2f();
  var chance = (f32((particle * 0x9e3779b9u) >> 9u) + 0.5) * 0x1p-23f;
  var drawn = 0u;
  let count = shares_count(0u);
  var component = shares_first(0u);
  for (var k = 0u; k < count; k++) {
    component = shares_next(&cursor, 0u, component);
    let factors = add_logit(&softmax, cursor.logit);
    let at = colours + 4u * COLOUR_LENGTH + k * (COLOUR_LENGTH + PLANE_LENGTH);
    rank(&ranking, u32(colour_ending(at)), colour_at(at), factors);
    look_up = factors.x * look_up + factors.y * into_plane(at + COLOUR_LENGTH, cursor.residual);
    // Draw an ending by reservoir sampling: this component replaces the current choice with probability equal to its
    // share of the total so far. `chance` is then rescaled, so that it is uniform again for the next component.
    let share = factors.y / softmax.total;
    let taken = chance < share;
    drawn = select(drawn, u32(colour_ending(at)), taken);
    chance = min(select(chance - share, chance, taken) / max(select(1.0 - share, share, taken), 1e-30), 0.9999999);
  }

  var colour = ranked_colour(&ranking, softmax.total, colour_at(colours));
  if (counts && ranking.top.x >= look_certainty(look) * softmax.total) {
    atomicAdd(&tallies[drawn], 1u);
  }
  if (look_byStart(look) > 0.0) {
    colour = start_colour(colours + COLOUR_LENGTH, into_plane(job.spriteTableAt + PLANE_LENGTH, particle_start));
  }
  return Sprite(into_plane(job.spriteTableAt, x), look_up / softmax.total, colour);
}

@compute @workgroup_size(WORKGROUP)
fn fill_sprites(@builtin(global_invocation_id) id: vec3u) {
  if (!must_continue(has_particle(id))) {
    return;
  }
  let particle = particle_of(id);
  if (HAS_RANDOM_START) {
    particle_start = starts[particle];
  }
  let sprite = sprite_of(particle, positions[particle], has_particle(id));
  if (has_particle(id)) {
    sprites[particle] = sprite;
  }
}
