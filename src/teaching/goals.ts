/** Measures an attempt at a lesson's step against its goals. `locks.ts` tells whether it changed anything that was locked. */

import type { Bridge } from "../math/bridge/bridge.ts";
import { integratorNamed } from "../math/integrators/index.ts";
import type { Vector } from "../math/linalg/vector.ts";
import { metricNamed } from "../math/metrics/index.ts";
import { measurementOf, numberOf } from "../math/metrics/metric.ts";
import type { Problem } from "../problem/problem.ts";
import type { Goal, Step } from "./lesson.ts";

/** All that the figures depend on, besides the bridge. */
export type Measured = Pick<Problem, "objective" | "blocks" | "simulation">;

/** Each goal's figure, or null if this problem has no such figure. */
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

/** An attempt is measured by the step's own blocks, and by its own corridor unless the student may move that. */
export function measuredBy({ setup: { problem: own }, controls = [] }: Step, attempt: Measured): Measured {
  // A longer horizon stretches the corridor with it.
  const mayMove = controls.includes("corridor") || controls.includes("timing");
  const { simulation, objective } = attempt;
  return { simulation, blocks: own.blocks, objective: mayMove ? objective : own.objective };
}

export const meets = ({ below = Infinity, above = -Infinity }: Goal, value: number | null): boolean =>
  value !== null && value < below && value > above;

/** Why a goal's figure may be absent, in a sentence. */
export function absenceOf(figure: Goal["figure"]): string {
  const { label, needs } = metricNamed(figure);
  return needs ? `${label} needs ${needs}.` : `This problem has no ${label.toLowerCase()}.`;
}
