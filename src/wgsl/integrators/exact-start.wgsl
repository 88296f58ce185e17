// Takes an exact step or an ordinary one, as the row says. `explicit.ts` has the CPU twin.

fn this_step(row: u32, x: Vector, noise: Vector, step: u32) -> Vector {
  if (kind_isExact(row) > 0.0) {
    return this_exact_step(row + KIND_LENGTH, x, noise, step);
  }
  return this_ordinary_step(row + KIND_LENGTH, x, noise, step);
}
