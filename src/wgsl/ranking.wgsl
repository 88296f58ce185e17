// Chooses a colour from the endings' responsibilities. The colour of the most likely ending is mixed with a neutral
// colour: the larger its lead over the second most likely ending, the stronger the colour. `ranking.ts` does the same
// on the CPU.

struct Ranking {
  // The two largest responsibilities of any ending so far (not yet normalised), and the colour of the ending with the
  // largest.
  top: vec2f,
  colour: vec3f,
  // The ending whose terms are currently being added up, the sum of those terms so far, and that ending's colour.
  ending: u32,
  share: f32,
  own_colour: vec3f,
}

fn close_ending(ranking: ptr<function, Ranking>) {
  let top = (*ranking).top;
  let share = (*ranking).share;
  (*ranking).colour = select((*ranking).colour, (*ranking).own_colour, share > top.x);
  (*ranking).top = vec2f(max(top.x, share), max(top.y, min(top.x, share)));
  (*ranking).share = 0.0;
}

// Adds one term to the ranking. `factors` comes from `add_logit`: all earlier shares are multiplied by `factors.x`, and
// `factors.y` is the share of the new term.
fn rank(ranking: ptr<function, Ranking>, ending: u32, colour: vec3f, factors: vec2f) {
  if (ending != (*ranking).ending) {
    close_ending(ranking);
  }
  (*ranking).top *= factors.x;
  (*ranking).share = factors.x * (*ranking).share + factors.y;
  (*ranking).ending = ending;
  (*ranking).own_colour = colour;
}

fn ranked_colour(ranking: ptr<function, Ranking>, total: f32, neutral: vec3f) -> vec3f {
  close_ending(ranking);
  return mix(neutral, (*ranking).colour, ((*ranking).top.x - (*ranking).top.y) / max(total, 1e-30));
}
