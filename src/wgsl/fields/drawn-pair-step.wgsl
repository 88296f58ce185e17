// Takes an exact step: draws one pair with probability equal to its responsibility, and then applies that pair's affine
// map and noise. `jump` in `pair-kernel.ts` does the same on the CPU.

fn this_step(list: u32, x: Vector, noise: Vector, step: u32) -> Vector {
  let count = this_list_count(list);
  var cursor = this_list_open(list, x);
  var softmax = EMPTY_SOFTMAX;
  var pair = this_list_first(list);
  for (var k = 0u; k < count; k++) {
    pair = this_list_next(&cursor, list, pair);
    _ = add_logit(&softmax, cursor.logit);
  }
  // Subtract each pair's share from a random threshold until it turns negative. If rounding keeps it from doing so, the
  // last pair with a non-negligible share is chosen.
  var left = softmax.total * uniform_pair(job.seed, particle_number, step, KEY_STEP_CHANCE).x;
  pair = this_list_first(list);
  var drawn = pair;
  for (var k = 0u; k < count && must_continue(left >= 0.0); k++) {
    let next = this_list_next(&cursor, list, pair);
    let lag = softmax.top - cursor.logit;
    if (left >= 0.0 && lag < 23.0) {
      drawn = pair;
      left -= exp(-max(lag, 0.0));
    }
    pair = next;
  }
  let group = list + pair_group(drawn);
  return add(add(pair_c(drawn), shared_A_times(group, x)), scatter_L_times(group + SHARED_LENGTH, noise));
}
