/** Two metrics of the simulation and not of the protocol, for lessons about step error. */

import { allBreaksOf, lastLeg } from "../bridge/bridge.ts";
import { hasStepError } from "../particles/integrator.ts";
import { stepBlurOf } from "../particles/stability.ts";
import { stepLengthsOf } from "../particles/time-grid.ts";
import type { Metric } from "./metric.ts";
import { STEPS } from "./wording.ts";

export const stepBlur: Metric<"stepBlur"> = {
  name: "stepBlur",
  label: "Step blur",
  meaning: "The variance of Euler's last random kick, as a share of the target's smallest variance.",
  tex: String.raw`\kappa h \,/\, \lambda_{\min}(\Sigma)`,
  ofSimulation: true,
  measure({ bridge, simulation }) {
    if (!simulation) return null;
    if (!hasStepError(simulation.integrator)) return 0;
    const [h] = stepLengthsOf(allBreaksOf(bridge), simulation.steps).slice(-1);
    return simulation.stochasticity * stepBlurOf(lastLeg(bridge), h);
  },
};

export const stepCount: Metric<"steps"> = {
  name: "steps",
  ...STEPS,
  ofSimulation: true,
  decimals: 0,
  measure: ({ simulation }) => simulation?.steps ?? null,
};
