// The summed field Σ ρ_j (c_j + A x), from a pair list. `pair-kernel.ts` does the same on the CPU.

fn this_at(list: u32, x: Vector) -> Vector {
  var cursor = this_list_open(list, x);
  var softmax = EMPTY_SOFTMAX;
  var sum = Vector();
  // Caches the product A x for the group whose offset is in `multiplied`.
  var product = Vector();
  var multiplied = list;
  var pair = this_list_first(list);
  let count = this_list_count(list);
  for (var k = 0u; k < count; k++) {
    let next = this_list_next(&cursor, list, pair);
    let group = list + pair_group(pair);
    if (this_list_needs_products(list, pair)) {
      shared_A_stage(group);
    }
    let factors = add_logit(&softmax, cursor.logit);
    if (factors.y > 0.0) {
      if (!this_list_SHARES_PRODUCTS || group != multiplied) {
        product = shared_A_staged_times(group, x);
        multiplied = group;
      }
      sum = combine(factors.x, sum, factors.y, add(pair_c(pair), product));
    }
    pair = next;
  }
  return scale(1.0 / softmax.total, sum);
}
