/**
 * The exact sampler, whose particles have the exact marginal at every time, whatever the step size. The way to take an
 * exact step depends on the process, so the formulas are in `../fields/own-start.ts` and `../fields/summed.ts`. The
 * exact sampler is not in the paper.
 */

import type { Integrator } from "./integrator.ts";

export const exact: Integrator<"exact"> = {
  name: "exact",
  label: "exact sampler",
  weakOrder: Infinity,
  evaluations: 1,
  prefersOwnStart: true,

  schemeFor({ exactSteps }) {
    if (!exactSteps)
      throw new RangeError("The exact sampler works only at a stochasticity of 1, with the bridge's own drift.");
    return exactSteps;
  },
};
