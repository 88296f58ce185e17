/** Two metrics of the simulation and not of the protocol, for lessons about step error. */

import { hasStepError } from "../particles/integrator.ts";
import { stepBlurOf } from "../particles/stability.ts";
import type { Metric } from "./metric.ts";

export const stepBlur: Metric<"stepBlur"> = {
  name: "stepBlur",
  label: "Step blur",
  meaning: "The variance of Euler's last random kick, as a share of the target's smallest variance.",
  tex: String.raw`\kappa h \,/\, \lambda_{\min}(\Sigma)`,
  ofSimulation: true,
  measure({ bridge, simulation }) {
    if (!simulation) return null;
    return hasStepError(simulation.integrator) ? stepBlurOf(bridge, simulation.steps) : 0;
  },
};

export const stepCount: Metric<"steps"> = {
  name: "steps",
  label: "Steps",
  meaning: "Shared among the intervals in proportion to their length, at least one each.",
  ofSimulation: true,
  decimals: 0,
  measure: ({ simulation }) => simulation?.steps ?? null,
};
