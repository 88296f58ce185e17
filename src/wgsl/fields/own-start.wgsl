// The total drift σ X + u = Σ ρ_k (v_k − A r) + B z̃, from a drift row. `drift-kernel.ts` does the same on the CPU.

fn this_component(cursor: ptr<function, this_row_Cursor>) -> Vector {
  return combine(1.0, (*cursor).v, -1.0, (*cursor).product);
}

// Adds the drift of the component that was read last to a running softmax-weighted sum. The caller divides by the
// softmax's total at the end.
fn this_add(sum: Vector, softmax: ptr<function, Softmax>, cursor: ptr<function, this_row_Cursor>) -> Vector {
  let factors = add_logit(softmax, (*cursor).logit);
  return combine(factors.x, sum, factors.y, this_component(cursor));
}

fn this_at(row: u32, x: Vector) -> Vector {
  var cursor = this_row_open(row, x);
  var at = this_row_read(&cursor, this_row_first(row), true);
  var softmax = Softmax(cursor.logit, 1.0);
  var sum = this_component(&cursor);
  // For a target with few components, the loop is unrolled at compile time (`this_UNROLLED` is their number, or else
  // 0). Without loops or branches, a software GPU adapter is twice as fast.
  if (this_UNROLLED == 0u) {
    let count = this_row_count(row);
    for (var k = 1u; k < count; k++) {
      at = this_row_next(&cursor, row, at);
      sum = this_add(sum, &softmax, &cursor);
    }
  }
  if (this_UNROLLED > 1u) {
    at = this_row_read(&cursor, at, this_OPENS_GROUP[1]);
    sum = this_add(sum, &softmax, &cursor);
  }
  if (this_UNROLLED > 2u) {
    at = this_row_read(&cursor, at, this_OPENS_GROUP[2]);
    sum = this_add(sum, &softmax, &cursor);
  }
  if (this_UNROLLED > 3u) {
    at = this_row_read(&cursor, at, this_OPENS_GROUP[3]);
    sum = this_add(sum, &softmax, &cursor);
  }

  let average = scale(1.0 / softmax.total, sum);
  if (HAS_RANDOM_START) {
    return add(average, start_B_times(row + HEAD_LENGTH, particle_start));
  }
  return average;
}
