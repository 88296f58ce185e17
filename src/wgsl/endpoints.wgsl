// Draws a particle's random start and end, using the records that `endpoints.ts` writes at the start of the table.

fn draw_endpoint(particle: u32, draw: u32, chance: f32, first: u32, count: u32) -> Vector {
  var low = first;
  var high = first + count - 1u;
  while (low < high) {
    let middle = (low + high) / 2u;
    if (chance < choice_cumulative(middle * CHOICE_LENGTH)) {
      high = middle;
    } else {
      low = middle + 1u;
    }
  }
  let chosen = low * CHOICE_LENGTH;
  let factor = (job.sourceCount + job.targetCount) * CHOICE_LENGTH + u32(choice_factor(chosen)) * FACTOR_LENGTH;
  return add(choice_mean(chosen), factor_L_times(factor, normal_vector(job.seed, particle, draw)));
}

fn draw_start(particle: u32) -> Vector {
  if (!HAS_RANDOM_START) {
    return Vector();
  }
  let chance = uniform_pair(job.seed, particle, DRAW_CHOICES, 0u).x;
  return draw_endpoint(particle, DRAW_START, chance, 0u, job.sourceCount);
}

fn draw_end(particle: u32) -> Vector {
  if (!NEEDS_END) {
    return Vector();
  }
  let chance = uniform_pair(job.seed, particle, DRAW_CHOICES, 0u).y;
  return draw_endpoint(particle, DRAW_END, chance, job.sourceCount, job.targetCount);
}
