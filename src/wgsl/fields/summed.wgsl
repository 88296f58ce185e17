// The summed field Σ ρ_j (c_j + A x), from a pair list. `pair-kernel.ts` is its CPU twin.

fn this_at(list: u32, x: Vector) -> Vector {
  var cursor = this_list_open(list, x);
  var softmax = EMPTY_SOFTMAX;
  var sum = Vector();
  // A x, for the group that `multiplied` names.
  var product = Vector();
  var multiplied = list;
  let count = this_list_count(list);
  for (var k = 0u; k < count; k++) {
    this_list_next(&cursor);
    let factors = add_logit(&softmax, cursor.logit);
    if (factors.y > 0.0) {
      if (!this_list_SHARES_PRODUCTS || cursor.group != multiplied) {
        product = shared_A_times(cursor.group, x);
        multiplied = cursor.group;
      }
      sum = combine(factors.x, sum, factors.y, add(pair_c(cursor.pair), product));
    }
  }
  return scale(1.0 / softmax.total, sum);
}
