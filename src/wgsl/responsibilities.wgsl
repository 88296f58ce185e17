// Reads the components of a drift row one by one, giving each one's logit. `drift-row.ts` has the formulas.

struct Cursor {
  // Where the next component's record begins.
  at: u32,
  inverse_kappa: f32,
  // r: the particle's offset from the mean of the particles that share its start.
  residual: Vector,
  // A r and ½ rᵀ A r, for the group of the latest component.
  product: Vector,
  quadratic: f32,
  // v and the logit of the latest component.
  v: Vector,
  logit: f32,
}

fn open_row(row: u32, x: Vector, start: Vector) -> Cursor {
  var cursor: Cursor;
  cursor.inverse_kappa = 1.0 / head_kappa(row);
  cursor.residual = combine(1.0, x, -1.0, head_centre(row));
  cursor.at = row + HEAD_LENGTH;
  if (HAS_RANDOM_START) {
    cursor.residual = combine(1.0, cursor.residual, -1.0, start_U_times(cursor.at, start));
    cursor.at += START_LENGTH;
  }
  return cursor;
}

fn component_count(row: u32) -> u32 {
  return job.targetCount;
}

// Whether the next component is the first of its group.
fn opens_group(cursor: ptr<function, Cursor>) -> bool {
  return component_opensGroup((*cursor).at) > 0.0;
}

fn next_component(cursor: ptr<function, Cursor>, opens: bool) {
  let log_weight = component_logWeight((*cursor).at);
  (*cursor).v = component_v((*cursor).at);
  (*cursor).at += COMPONENT_LENGTH;
  if (opens) {
    (*cursor).product = group_A_times((*cursor).at, (*cursor).residual);
    (*cursor).quadratic = 0.5 * inner((*cursor).residual, (*cursor).product);
    (*cursor).at += GROUP_LENGTH;
  }
  let exponent = inner((*cursor).residual, (*cursor).v) - (*cursor).quadratic;
  (*cursor).logit = log_weight + (*cursor).inverse_kappa * exponent;
}
