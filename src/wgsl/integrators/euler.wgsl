// Euler–Maruyama. `euler.ts` has the formula and the CPU version.

fn this_step(row: u32, x: Vector, noise: Vector, step: u32) -> Vector {
  return add(x, combine(step_h(row), this_drift_at(row + STEP_LENGTH, x), step_noise(row), noise));
}
