/**
 * Metrics of the paths, which the marginals do not determine. They have no closed form, so each is measured on the same
 * few seeded particles, whatever the problem's own seed and count:
 *
 *     path bend      E (the length of an ODE path) / E (the distance between its ends) − 1
 *     start memory   the correlation between X_0 and X_T, summed over the coordinates
 *     path error     E ‖X_T by the chosen steps − X_T of the ODE itself‖
 *
 * All need a start that has a density. They are not in the paper.
 */

import type { Bridge } from "../bridge/bridge.ts";
import { heun } from "../integrators/heun.ts";
import { dot, minus, norm, sum, type Rows } from "../linalg/vector.ts";
import { Cloud } from "../particles/cloud.ts";
import { hasStepError, type Integrator } from "../integrators/integrator.ts";
import { PathRecorder } from "../particles/path-recorder.ts";
import { StepTable } from "../particles/step-table.ts";
import { meanOfRows } from "../sampling/sample-statistics.ts";
import type { Metric } from "./metric.ts";

const PARTICLES = { seed: 0, count: 512 };
/** Heun's steps that stand for the exact paths. Errors are measured against finer ones than shapes need. */
const STEPS = { shape: 128, reference: 1024 };

const NEEDS = "a start that is a mixture, and no pull or ending so sharp that its steps cannot follow";

/** Null where the steps would mislead. */
function fineTable(bridge: Bridge, steps: number, stochasticity: number): StepTable | null {
  if (!bridge.legs[0].hasInitialDensity) return null;
  const table = new StepTable(bridge, heun, steps, stochasticity);
  return table.check().warning ? null : table;
}

const distancesBetween = (from: Rows, to: Rows): number[] => from.map((point, n) => norm(minus(point, to[n])));

export const pathBend: Metric<"pathBend"> = {
  name: "pathBend",
  label: "Path bend",
  meaning:
    "How much longer the ODE's paths are than the straight lines between their ends, as a share of those. It is measured on 512 fixed particles.",
  needs: NEEDS,
  measure({ bridge }) {
    const table = fineTable(bridge, STEPS.shape, 0);
    if (!table) return null;
    const { paths } = new PathRecorder(table, PARTICLES).upTo(bridge.horizon);
    const lengths = paths.map((path) => sum(distancesBetween(path.slice(1), path)));
    const chords = paths.map((path) => norm(minus(path[path.length - 1], path[0])));
    return sum(lengths) / sum(chords) - 1;
  },
};

export const startMemory: Metric<"startMemory"> = {
  name: "startMemory",
  label: "Start memory",
  meaning:
    "The correlation between where a particle starts and where it ends: 0 if the start tells nothing, and at most 1. It is measured on 512 fixed particles.",
  decimals: 2,
  needs: NEEDS,
  measure({ bridge, simulation }) {
    const table = simulation && fineTable(bridge, STEPS.shape, simulation.stochasticity);
    if (!table) return null;
    const cloud = new Cloud(table, PARTICLES);
    const [starts, ends] = [0, bridge.horizon].map((time) => {
      const points = cloud.pointsAt(time);
      const mean = meanOfRows(points);
      return points.flatMap((point) => minus(point, mean));
    });
    return dot(starts, ends) / (norm(starts) * norm(ends));
  },
};

/** Gives the path error of any integrator and number of steps. Null if the ODE itself cannot be followed. */
export function pathErrorsOf(bridge: Bridge): ((integrator: Integrator, steps: number) => number) | null {
  const reference = fineTable(bridge, STEPS.reference, 0);
  if (!reference) return null;
  const endsUnder = (table: StepTable): Rows => new Cloud(table, PARTICLES).pointsAt(bridge.horizon);
  const exact = endsUnder(reference);
  return (integrator, steps) =>
    sum(distancesBetween(endsUnder(new StepTable(bridge, integrator, steps, 0)), exact)) / PARTICLES.count;
}

export const pathError: Metric<"pathError"> = {
  name: "pathError",
  label: "Path error",
  meaning:
    "How far a particle lands from where the ODE itself would take it, on average. It needs a stochasticity of 0, and is measured on 512 fixed particles.",
  ofSimulation: true,
  decimals: 4,
  needs: "a stochasticity of 0, Euler or Heun, and a start that is a mixture",
  measure({ simulation, once }) {
    if (simulation?.stochasticity !== 0 || !hasStepError(simulation.integrator) || simulation.integrator.isSampler)
      return null;
    return once(pathErrorsOf)?.(simulation.integrator, simulation.steps) ?? null;
  },
};
