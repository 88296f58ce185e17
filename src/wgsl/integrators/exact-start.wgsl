// Takes either an exact step or an ordinary step, according to the row's `isExact` flag. `explicit.ts` has the CPU
// version.

fn this_step(row: u32, x: Vector, noise: Vector, step: u32) -> Vector {
  if (kind_isExact(row) > 0.0) {
    return this_exact_step(row + KIND_LENGTH, x, noise, step);
  }
  return this_ordinary_step(row + KIND_LENGTH, x, noise, step);
}
