/** A two-step method that the product does not offer. It tests that a scheme can keep a vector per particle. */

import { explicitIntegrator, STEP } from "../../src/math/integrators/explicit.ts";

export const ADAMS_BASHFORTH_FILE = "integrators/adams-bashforth.wgsl";

/** X ← X + h (f + ½ (f − f_before)) + noise. The first step has no f_before, and is Euler's. */
export const adamsBashforth = explicitIntegrator({
  name: "adams-bashforth",
  evaluations: 1,
  memory: 1,
  file: ADAMS_BASHFORTH_FILE,
  createKernel(batch, drift) {
    const { h, noise: scale, length } = STEP.offsets(batch.sizes);
    const [before] = batch.memory;
    const slope = batch.allocate();
    return (table, row, noise, step) => {
      drift(table, row + length, batch.x, slope);
      batch.addCombination(batch.x, table[row + h], slope, table[row + scale], noise);
      if (step > 0) batch.addCombination(batch.x, table[row + h] / 2, slope, -table[row + h] / 2, before);
      before.set(slope);
    };
  },
});

export const ADAMS_BASHFORTH_WGSL = `
  fn this_step(row: u32, x: Vector, noise: Vector, step: u32) -> Vector {
    let slope = this_drift_at(row + STEP_LENGTH, x);
    let half = select(0.0, 0.5 * step_h(row), step > 0u);
    let correction = combine(half, slope, -half, memory[0]);
    memory[0] = slope;
    return add(add(x, correction), combine(step_h(row), slope, step_noise(row), noise));
  }`;
