/** Metrics that describe the simulation's settings instead of the protocol. Lessons about step error use them. */

import { allBreaksOf, lastLeg } from "../bridge/bridge.ts";
import { sum } from "../linalg/vector.ts";
import { hasStepError } from "../integrators/integrator.ts";
import { stepBlurOf } from "../fields/own-start-check.ts";
import { breaksFor } from "../particles/step-table.ts";
import { stepLengthsOf, stepsPerInterval } from "../stepping/time-grid.ts";
import type { Measurement, Metric } from "./metric.ts";
import { PARTICLES, STEPS } from "./wording.ts";

export const stepBlur: Metric<"stepBlur"> = {
  name: "stepBlur",
  label: "Step blur",
  meaning: "The variance of Euler's last random kick, divided by the target's smallest variance.",
  tex: String.raw`\gamma \kappa h \,/\, \text{smallest variance}`,
  ofSimulation: true,
  measure({ bridge, simulation }) {
    if (!simulation || simulation.integrator.isSampler) return null;
    if (!hasStepError(simulation.integrator)) return 0;
    const [h] = stepLengthsOf(allBreaksOf(bridge), simulation.steps).slice(-1);
    return simulation.stochasticity * stepBlurOf(lastLeg(bridge), h);
  },
};

/**
 * The number of steps actually taken. It can exceed the number requested, because every interval takes at least one
 * step.
 */
const stepsTaken = ({ bridge, simulation }: Measurement): number | null =>
  simulation ? sum(stepsPerInterval(breaksFor(simulation.integrator, bridge), simulation.steps)) : null;

export const stepCount: Metric<"steps"> = {
  name: "steps",
  ...STEPS,
  ofSimulation: true,
  decimals: 0,
  measure: stepsTaken,
};

export const particleCount: Metric<"particles"> = {
  name: "particles",
  ...PARTICLES,
  ofSimulation: true,
  decimals: 0,
  measure: ({ simulation }) => simulation?.particles ?? null,
};

export const evaluations: Metric<"evaluations"> = {
  name: "evaluations",
  label: "Evaluations",
  meaning:
    "How many times a particle's velocity is computed: once per step with Euler, and twice per step with Heun. In a trained model, each evaluation is one pass through the network.",
  ofSimulation: true,
  decimals: 0,
  measure(measurement) {
    const steps = stepsTaken(measurement);
    const each = measurement.simulation?.integrator.evaluations;
    return steps === null || each === undefined ? null : steps * each;
  },
};
