// Evaluates a pair list. `pair-list.ts` has the formulas, and `pair-kernel.ts` is the CPU twin.

fn component_count(list: u32) -> u32 {
  return u32(list_count(list));
}

fn pair_at(list: u32, k: u32) -> u32 {
  return list + LIST_LENGTH + k * PAIR_LENGTH;
}

fn end_of_list(list: u32) -> u32 {
  return pair_at(list, component_count(list));
}

// x − μ
fn pair_offset(pair: u32, x: Vector) -> Vector {
  return combine(1.0, x, -1.0, pair_mean(pair));
}

fn pair_logit(pair: u32, offset: Vector) -> f32 {
  return pair_logWeight(pair) - 0.5 * inner(offset, pair_precision_times(pair, offset));
}

fn pair_map(pair: u32, offset: Vector) -> Vector {
  return add(pair_b(pair), pair_A_times(pair, offset));
}

// Σ ρ_j (b_j + A_j (x − μ_j))
fn field_at(list: u32, x: Vector) -> Vector {
  var softmax = EMPTY_SOFTMAX;
  var sum = Vector();
  for (var pair = pair_at(list, 0u); pair < end_of_list(list); pair += PAIR_LENGTH) {
    let offset = pair_offset(pair, x);
    let factors = add_logit(&softmax, pair_logit(pair, offset));
    if (factors.y > 0.0) {
      sum = combine(factors.x, sum, factors.y, pair_map(pair, offset));
    }
  }
  return scale(1.0 / softmax.total, sum);
}

// Draws one pair by its responsibilities, and goes where that pair's map and noise lead.
fn exact_step(list: u32, x: Vector, noise: Vector, counter: vec2u) -> Vector {
  let count = component_count(list);
  var softmax = EMPTY_SOFTMAX;
  for (var k = 0u; k < count; k++) {
    _ = add_logit(&softmax, pair_logit(pair_at(list, k), pair_offset(pair_at(list, k), x)));
  }
  // If rounding leaves some of the chance over, the last pair that has a share takes it.
  var left = softmax.total * uniform_pair(job.seed, counter.x, counter.y, KEY_STEP_CHANCE).x;
  var drawn = 0u;
  for (var k = 0u; k < count && left >= 0.0; k++) {
    let lag = softmax.top - pair_logit(pair_at(list, k), pair_offset(pair_at(list, k), x));
    if (lag < 23.0) {
      drawn = k;
      left -= exp(-max(lag, 0.0));
    }
  }
  let pair = pair_at(list, drawn);
  return add(pair_map(pair, pair_offset(pair, x)), scatter_L_times(end_of_list(list) + drawn * SCATTER_LENGTH, noise));
}

// What `sprite.wgsl` reads a row by. `responsibilities.wgsl` has the same names for a drift row.
struct Cursor {
  at: u32,
  // Here it is the position itself.
  residual: Vector,
  logit: f32,
}

fn open_row(list: u32, x: Vector, start: Vector) -> Cursor {
  return Cursor(pair_at(list, 0u), x, 0.0);
}

fn opens_group(cursor: ptr<function, Cursor>) -> bool {
  return true;
}

fn next_component(cursor: ptr<function, Cursor>, opens: bool) {
  let pair = (*cursor).at;
  (*cursor).logit = pair_logit(pair, pair_offset(pair, (*cursor).residual));
  (*cursor).at += PAIR_LENGTH;
}
