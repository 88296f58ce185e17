/**
 * Euler–Maruyama, which follows the drift f. With ξ a standard normal vector:
 *
 *     X ← X + f(t, X) h + √(γ κ h) ξ
 *
 * Its weak error is O(h), and a step evaluates the drift once.
 *
 * Paper: every simulation in section 6.
 */

import { explicitIntegrator, STEP } from "./explicit.ts";

export const euler = explicitIntegrator({
  name: "euler",
  label: "Euler",
  weakOrder: 1,
  evaluations: 1,
  prefersOwnStart: true,
  usesEnd: false,
  file: "integrators/euler.wgsl",

  createKernel(batch, drift) {
    const step = STEP.offsets(batch.sizes);
    const slope = batch.allocate();
    return (table, row, noise) => {
      drift(table, row + step.length, batch.x, slope);
      batch.addCombination(batch.x, table[row + step.h], slope, table[row + step.noise], noise);
    };
  },

  carry: (covariance, { mean, b, A }, _, h, noise) => ({
    mean: mean.plus(b, h),
    covariance: A.scale(h).plusIdentity().sandwich(covariance).plus(noise),
  }),
});
