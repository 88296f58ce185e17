// Reads the components of a drift row one by one, giving each one's logit. `drift-row.ts` has the formulas.

struct this_Cursor {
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

fn this_count(row: u32) -> u32 {
  return u32(head_count(row));
}

fn this_open(row: u32, x: Vector) -> this_Cursor {
  var cursor: this_Cursor;
  cursor.inverse_kappa = head_inverseKappa(row);
  cursor.residual = combine(1.0, x, -1.0, head_centre(row));
  cursor.at = row + HEAD_LENGTH;
  if (HAS_RANDOM_START) {
    cursor.residual = combine(1.0, cursor.residual, -1.0, start_U_times(cursor.at, particle_start));
    cursor.at += START_LENGTH;
  }
  return cursor;
}

fn this_next(cursor: ptr<function, this_Cursor>) {
  this_read(cursor, component_opensGroup((*cursor).at) > 0.0);
}

// The same for a caller that knows whether the next component is the first of its group.
fn this_read(cursor: ptr<function, this_Cursor>, opens_group: bool) {
  let log_weight = component_logWeight((*cursor).at);
  (*cursor).v = component_v((*cursor).at);
  (*cursor).at += COMPONENT_LENGTH;
  if (opens_group) {
    (*cursor).product = group_A_times((*cursor).at, (*cursor).residual);
    (*cursor).quadratic = 0.5 * inner((*cursor).residual, (*cursor).product);
    (*cursor).at += GROUP_LENGTH;
  }
  let exponent = inner((*cursor).residual, (*cursor).v) - (*cursor).quadratic;
  (*cursor).logit = log_weight + (*cursor).inverse_kappa * exponent;
}
