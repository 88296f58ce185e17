// Multiplies the standard normal vector by the square root of the noise matrix, and then calls the wrapped method's
// step. `matrix-noise.ts` has the CPU version.

fn this_step(row: u32, x: Vector, noise: Vector, step: u32) -> Vector {
  return this_method_step(row + SHAPING_LENGTH, x, shaping_root_times(row, noise), step);
}
