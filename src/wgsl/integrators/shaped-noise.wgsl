// Gives a method the noise K^½ ξ in place of ξ. `matrix-noise.ts` has the CPU twin.

fn this_step(row: u32, x: Vector, noise: Vector, step: u32) -> Vector {
  return this_method_step(row + SHAPING_LENGTH, x, shaping_root_times(row, noise), step);
}
