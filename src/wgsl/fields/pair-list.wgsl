// Reads the pairs of a pair list one by one, giving each one's logit. `pair-list.ts` has the formulas.

// In the plane, multiplying again for every pair is cheaper than asking whether the group has changed.
const this_SHARES_PRODUCTS = DIMENSION > 2u;

struct this_Cursor {
  list: u32,
  // Where the records of the latest pair and of its group begin.
  pair: u32,
  group: u32,
  // Here the residual is the position itself.
  residual: Vector,
  // Z x, for the latest pair's group.
  white: Vector,
  logit: f32,
}

fn this_count(list: u32) -> u32 {
  return u32(list_count(list));
}

fn this_open(list: u32, x: Vector) -> this_Cursor {
  // The first `this_next` adds one pair. Should the difference wrap around below zero, that sum wraps back.
  return this_Cursor(list, list + LIST_LENGTH - PAIR_LENGTH, list, x, Vector(), 0.0);
}

fn this_next(cursor: ptr<function, this_Cursor>) {
  let pair = (*cursor).pair + PAIR_LENGTH;
  let group = (*cursor).list + pair_group(pair);
  if (!this_SHARES_PRODUCTS || group != (*cursor).group) {
    (*cursor).white = shared_Z_times(group, (*cursor).residual);
  }
  let gap = combine(1.0, (*cursor).white, -1.0, pair_whiteMean(pair));
  (*cursor).logit = pair_logWeight(pair) - 0.5 * inner(gap, gap);
  (*cursor).pair = pair;
  (*cursor).group = group;
}
