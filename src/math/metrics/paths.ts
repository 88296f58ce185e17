/**
 * Metrics that depend on the particles' paths, which the marginals do not determine. They have no closed form, so they
 * are measured on a small fixed set of seeded particles, whatever the problem's own seed and particle count:
 *
 *     path bend      E (the length of an ODE path) / E (the distance between its ends) − 1
 *     start memory   the correlation between X_0 and X_T, summed over the coordinates
 *     path error     E ‖X_T by the chosen steps − X_T of the ODE itself‖
 *
 * All three need a source that has a density. They are not in the paper.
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
/**
 * The numbers of Heun steps that approximate the exact paths. Path bend and start memory use `shape`. Path error needs
 * the finer `reference`.
 */
const STEPS = { shape: 128, reference: 1024 };

const NEEDS =
  "a start that is a mixture, with no stiffness so high and no ending so narrow that the steps become inaccurate";

/** Returns null if the source has no density, or if these steps would be inaccurate. */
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
    "How much longer the ODE's paths are than straight lines from start to end. A value of 0.1 means 10% longer. It is measured on a fixed set of 512 particles.",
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
    "The correlation between where a particle starts and where it ends. It is 0 if the start says nothing about the end, and at most 1. It is measured on a fixed set of 512 particles.",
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

/**
 * Returns a function that gives the path error for any integrator and number of steps. Returns null if no accurate
 * reference solution of the ODE can be computed.
 */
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
    "The average distance between where a particle lands and where the exact ODE would take it. It needs a stochasticity of 0, and is measured on a fixed set of 512 particles.",
  ofSimulation: true,
  decimals: 4,
  needs: "a stochasticity of 0, the Euler or Heun integrator, and a start that is a mixture",
  measure({ simulation, once }) {
    if (simulation?.stochasticity !== 0 || !hasStepError(simulation.integrator) || simulation.integrator.isSampler)
      return null;
    return once(pathErrorsOf)?.(simulation.integrator, simulation.steps) ?? null;
  },
};
