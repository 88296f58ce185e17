/**
 * Heun's method takes a trial Euler step, and then repeats the step with the average of the drifts at its start and its
 * end. Both use the same standard normal vector ξ.
 *
 *     X̃ = X + f(t, X) h + √(γ κ h) ξ        X ← X̃ + ½ h (f(t + h, X̃) − f(t, X))
 *
 * At a break or a waypoint, f(t + h) is the limit from the left. Its weak error is O(h²), and a step costs twice
 * Euler's. It is not in the paper.
 */

import { explicitIntegrator, STEP } from "./explicit.ts";

export const heun = explicitIntegrator({
  name: "heun",
  label: "Heun",
  weakOrder: 2,
  evaluations: 2,
  prefersOwnStart: false,
  usesEnd: true,
  file: "integrators/heun.wgsl",

  createKernel(batch, drift) {
    const step = STEP.offsets(batch.sizes);
    const first = batch.allocate();
    const second = batch.allocate();
    return (table, row, noise) => {
      const h = table[row + step.h];
      drift(table, row + step.length, batch.x, first);
      batch.addCombination(batch.x, h, first, table[row + step.noise], noise);
      drift(table, row + (table[row + step.endDrift] | 0), batch.x, second);
      batch.addCombination(batch.x, h / 2, second, -h / 2, first);
    };
  },

  carry(covariance, start, end, h, noise) {
    const trial = start.mean.plus(start.b, h);
    const correction = end.b.plus(end.A.times(trial.minus(end.mean))).minus(start.b);
    // The derivative of the step's result with respect to the trial point X̃. The noise enters the result through X̃.
    const viaTrial = end.A.scale(h / 2).plusIdentity();
    const gain = viaTrial.times(start.A.scale(h).plusIdentity()).plus(start.A, -h / 2);
    return {
      mean: trial.plus(correction, h / 2),
      covariance: gain.sandwich(covariance).plus(viaTrial.sandwich(noise)),
    };
  },
});
