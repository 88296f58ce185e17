/**
 * The exact sampler, which has every marginal right at any step size. How to step without error is known only to the
 * process, so `../fields/own-start.ts` and `../fields/summed.ts` have the formulas. It is not in the paper.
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
