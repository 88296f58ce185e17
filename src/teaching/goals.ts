/**
 * Judges an attempt at a lesson's step: whether it meets the goals, and whether it changed anything that was locked.
 */

import type { Bridge } from "../math/bridge/bridge.ts";
import { integratorNamed } from "../math/integrators/index.ts";
import { metricNamed } from "../math/metrics/index.ts";
import { measurementOf, numberOf } from "../math/metrics/metric.ts";
import { couplingOf, waypointsOf } from "../math/model.ts";
import { DEFAULT_SIMULATION, isSame, simulationOf, type Problem } from "../problem/problem.ts";
import { CONTROLS, type Control, type Goal, type Step } from "./lesson.ts";

/** Each goal's figure from the closed form, or null if this problem has no such figure. */
export function measureGoals(
  bridge: Bridge,
  problem: Pick<Problem, "version" | "objective" | "blocks" | "simulation">,
  goals: readonly Goal[],
): (number | null)[] {
  const { objective, blocks = [] } = problem;
  const { integrator, steps, stochasticity } = { ...DEFAULT_SIMULATION, ...simulationOf(problem) };
  const measurement = measurementOf(bridge, {
    objective,
    blocks,
    simulation: { integrator: integratorNamed(integrator), steps, stochasticity },
  });
  return goals.map(({ figure, block: blockName, time = bridge.horizon / 2 }) => {
    const metric = metricNamed(figure);
    const block = blocks.findIndex(({ name }) => blockName === undefined || name === blockName);
    if (metric.per === "block" && block < 0) return null;
    const value = metric.measure(measurement, { time: Math.min(time, bridge.horizon), block });
    return value === null ? null : numberOf(value);
  });
}

export const meets = ({ below = Infinity, above = -Infinity }: Goal, value: number | null): boolean =>
  value !== null && value < below && value > above;

/** The successive values of an interval's field. Splitting an interval does not change this list. */
const settingsOf =
  (key: "nu" | "beta" | "sigma" | "kappa") =>
  ({ protocol }: Problem): unknown =>
    protocol.intervals
      .map((interval) => interval[key])
      .filter((value, k, all) => k === 0 || !isSame(value, all[k - 1]));

const PARTS: Record<Control, (problem: Problem) => unknown> = {
  guides: settingsOf("nu"),
  stiffness: settingsOf("beta"),
  noise: settingsOf("kappa"),
  drift: settingsOf("sigma"),
  timing: ({ protocol }) => protocol.breaks,
  source: ({ source }) => source,
  target: ({ target }) => target,
  corridor: ({ objective }) => objective,
  simulation: (problem) => {
    const { integrator, steps } = { ...DEFAULT_SIMULATION, ...simulationOf(problem) };
    return [integrator, steps];
  },
  learn: () => null,
  waypoints: waypointsOf,
  coupling: couplingOf,
  stochasticity: (problem) => simulationOf(problem).stochasticity ?? 1,
};

/** The locked parts that differ from the step's own. A student could have edited them in the link. */
export function lockedChanges({ setup, controls = [], goals = [] }: Step, problem: Problem): Control[] {
  const free = [...controls];
  if (controls.includes("learn")) free.push("guides", "stiffness");
  // The stage offers more steps whenever Euler fails, which does no harm unless a goal is about them.
  if (!goals.some(({ figure }) => metricNamed(figure).ofSimulation)) free.push("simulation");
  return CONTROLS.filter(
    (control) => !free.includes(control) && !isSame(PARTS[control](setup.problem), PARTS[control](problem)),
  );
}
