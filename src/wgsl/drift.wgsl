// The total drift σ X + u = Σ ρ_k (v_k − A r) + B z̃, from a drift row. `drift-kernel.ts` is its CPU twin.

// That sum over the components so far, before it is divided by the softmax's total.
struct DriftSum {
  softmax: Softmax,
  sum: Vector,
}

fn component_drift(cursor: ptr<function, Cursor>) -> Vector {
  return combine(1.0, (*cursor).v, -1.0, (*cursor).product);
}

fn add_component(drift: ptr<function, DriftSum>, cursor: ptr<function, Cursor>, opens: bool) {
  next_component(cursor, opens);
  var softmax = (*drift).softmax;
  let factors = add_logit(&softmax, (*cursor).logit);
  *drift = DriftSum(softmax, combine(factors.x, (*drift).sum, factors.y, component_drift(cursor)));
}

fn drift_at(row: u32, x: Vector, start: Vector) -> Vector {
  var cursor = open_row(row, x, start);
  next_component(&cursor, true);
  var drift = DriftSum(Softmax(cursor.logit, 1.0), component_drift(&cursor));
  // A small target is known when the kernel is compiled. Without loop or branch, a software adapter is twice as fast.
  if (KNOWN_COMPONENTS == 0u) {
    for (var k = 1u; k < job.targetCount; k++) {
      add_component(&drift, &cursor, opens_group(&cursor));
    }
  }
  if (KNOWN_COMPONENTS > 1u) {
    add_component(&drift, &cursor, OPENS_GROUP[1]);
  }
  if (KNOWN_COMPONENTS > 2u) {
    add_component(&drift, &cursor, OPENS_GROUP[2]);
  }
  if (KNOWN_COMPONENTS > 3u) {
    add_component(&drift, &cursor, OPENS_GROUP[3]);
  }

  let average = scale(1.0 / drift.softmax.total, drift.sum);
  if (HAS_RANDOM_START) {
    return add(average, start_B_times(row + HEAD_LENGTH, start));
  }
  return average;
}
