// A cursor that reads the pairs of a pair list one by one, and computes each pair's logit. `pair-list.ts` has the
// formulas. Table offsets are kept outside the cursor, so that the compiler can see that they are the same for all
// threads.

struct this_Cursor {
  // The particle's position. It is named `residual` to match the cursor of `drift-row.wgsl`.
  residual: Vector,
  // The position multiplied by the whitening matrix Z of the group that was read last.
  white: Vector,
  logit: f32,
}

fn this_count(list: u32) -> u32 {
  return u32(list_count(list));
}

fn this_first(list: u32) -> u32 {
  return list + LIST_LENGTH;
}

fn this_open(list: u32, x: Vector) -> this_Cursor {
  return this_Cursor(x, Vector(), 0.0);
}

// Whether the products with the group's matrices must be computed for this pair, because those of the previous pair
// cannot be reused.
fn this_needs_products(list: u32, pair: u32) -> bool {
  return !this_SHARES_PRODUCTS || pair == this_first(list) || pair_group(pair) != pair_group(pair - PAIR_LENGTH);
}

// Reads the pair at offset `pair` into the cursor, and returns the offset of the next pair.
fn this_next(cursor: ptr<function, this_Cursor>, list: u32, pair: u32) -> u32 {
  if (this_needs_products(list, pair)) {
    let group = list + pair_group(pair);
    shared_Z_stage(group);
    (*cursor).white = shared_Z_staged_times(group, (*cursor).residual);
  }
  let gap = combine(1.0, (*cursor).white, -1.0, pair_whiteMean(pair));
  (*cursor).logit = pair_logWeight(pair) - 0.5 * inner(gap, gap);
  return pair + PAIR_LENGTH;
}
