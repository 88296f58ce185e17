/** Measures an attempt at a lesson's step against its goals. `locks.ts` tells whether it changed anything that was locked. */

import type { Bridge } from "../math/bridge/bridge.ts";
import { integratorNamed } from "../math/integrators/index.ts";
import type { Vector } from "../math/linalg/vector.ts";
import { metricNamed } from "../math/metrics/index.ts";
import { measurementOf, numberOf } from "../math/metrics/metric.ts";
import type { Problem } from "../problem/problem.ts";
import type { Goal, Step } from "./lesson.ts";

/** The parts of a problem that the metrics depend on, besides the bridge. */
export type Measured = Pick<Problem, "objective" | "blocks" | "simulation">;

/** The value of each goal's metric, or null where the metric does not apply to this problem. */
export function measureGoals(
  bridge: Bridge,
  problem: Measured,
  goals: readonly Goal[],
  probe?: Vector,
): (number | null)[] {
  const { objective, blocks, simulation } = problem;
  const measurement = measurementOf(bridge, {
    objective,
    blocks,
    simulation: { ...simulation, integrator: integratorNamed(simulation.integrator) },
  });
  return goals.map(({ figure, block: blockName, time = bridge.horizon / 2 }) => {
    const metric = metricNamed(figure);
    const block = blocks.findIndex(({ name }) => blockName === undefined || name === blockName);
    if (metric.per === "block" && block < 0) return null;
    const value = metric.measure(measurement, { time: Math.min(time, bridge.horizon), block, probe });
    return value === null ? null : numberOf(value);
  });
}

/**
 * The settings with which to measure an attempt. The blocks always come from the step's problem. So does the objective,
 * unless the student is allowed to change the corridor or the timing.
 */
export function measuredBy({ setup: { problem: own }, controls = [] }: Step, attempt: Measured): Measured {
  // Changing the horizon also stretches the corridor's times, so free timing lets the corridor change.
  const mayMove = controls.includes("corridor") || controls.includes("timing");
  const { simulation, objective } = attempt;
  return { simulation, blocks: own.blocks, objective: mayMove ? objective : own.objective };
}

export const meets = ({ below = Infinity, above = -Infinity }: Goal, value: number | null): boolean =>
  value !== null && value < below && value > above;

/** A sentence that explains why a goal's metric has no value. */
export function absenceOf(figure: Goal["figure"]): string {
  const { label, needs } = metricNamed(figure);
  return needs ? `${label} needs ${needs}.` : `This problem has no ${label.toLowerCase()}.`;
}
