// Heun's method: Euler's step, corrected by the drift at its end. `heun.ts` has the formula and the CPU version.

fn this_step(row: u32, x: Vector, noise: Vector, step: u32) -> Vector {
  let h = step_h(row);
  let first = this_drift_at(row + STEP_LENGTH, x);
  let trial = add(x, combine(h, first, step_noise(row), noise));
  return add(trial, combine(0.5 * h, this_drift_at(row + step_endDrift(row), trial), -0.5 * h, first));
}
