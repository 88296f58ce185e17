// A cursor that reads the components of a drift row one by one, and computes each component's logit. `drift-row.ts` has
// the formulas. Table offsets are kept outside the cursor, so that the compiler can see that they are the same for all
// threads.

struct this_Cursor {
  inverse_kappa: f32,
  // r: the particle's offset from the mean of the particles that share its start.
  residual: Vector,
  // A r and ½ rᵀ A r, where r is the residual and A is the gain matrix of the group that was read last.
  product: Vector,
  quadratic: f32,
  // The constant term v of the drift, and the logit, for the component that was read last.
  v: Vector,
  logit: f32,
}

fn this_count(row: u32) -> u32 {
  return u32(head_count(row));
}

fn this_first(row: u32) -> u32 {
  return row + HEAD_LENGTH + select(0u, START_LENGTH, HAS_RANDOM_START);
}

fn this_open(row: u32, x: Vector) -> this_Cursor {
  var cursor: this_Cursor;
  cursor.inverse_kappa = head_inverseKappa(row);
  cursor.residual = combine(1.0, x, -1.0, head_centre(row));
  if (HAS_RANDOM_START) {
    cursor.residual = combine(1.0, cursor.residual, -1.0, start_U_times(row + HEAD_LENGTH, particle_start));
  }
  return cursor;
}

// Reads the component at offset `at` into the cursor, and returns the offset of the next component.
fn this_next(cursor: ptr<function, this_Cursor>, row: u32, at: u32) -> u32 {
  return this_read(cursor, at, component_opensGroup(at) > 0.0);
}

// Like `this_next`, for a caller that already knows whether the component is the first of its group.
fn this_read(cursor: ptr<function, this_Cursor>, at: u32, opens_group: bool) -> u32 {
  var next = at + COMPONENT_LENGTH;
  if (opens_group) {
    group_A_stage(next);
    (*cursor).product = group_A_staged_times(next, (*cursor).residual);
    (*cursor).quadratic = 0.5 * inner((*cursor).residual, (*cursor).product);
    next += GROUP_LENGTH;
  }
  (*cursor).v = component_v(at);
  let exponent = inner((*cursor).residual, (*cursor).v) - (*cursor).quadratic;
  (*cursor).logit = component_logWeight(at) + (*cursor).inverse_kappa * exponent;
  return next;
}
