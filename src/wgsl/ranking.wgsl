// The leading ending's colour, mixed with the neutral by how far it leads. `ranking.ts` is its CPU twin.

struct Ranking {
  // The two largest shares of an ending so far, and the leader's colour.
  top: vec2f,
  colour: vec3f,
  // The ending whose terms are being added, with their sum and its colour.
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

// `factors` are those of `add_logit`: the earlier shares are scaled by the first, and the second is the new one.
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
