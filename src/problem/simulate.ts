import type { Bridge } from "../math/bridge/bridge.ts";
import { sum, type Vector } from "../math/linalg/vector.ts";
import { Cloud } from "../math/particles/cloud.ts";
import type { StepTable } from "../math/particles/step-table.ts";
import { coarsenessOf } from "./coarseness.ts";
import { brief, counted, InputError } from "./input-error.ts";
import { LIMITS } from "./limits.ts";
import type { Simulation } from "./problem.ts";
import { stepTableFor } from "./step-table.ts";

/**
 * Either the positions at one time, or a report of progress. Those come often, so that a caller can stay responsive.
 */
export type SimulationEvent =
  { readonly t: number; readonly positions: Float64Array<ArrayBuffer> } | { readonly progress: number };

/** A simulation of the particles from number `firstParticle` on, which is 0 by default. */
export interface SimulationPart extends Simulation {
  readonly firstParticle?: number;
}

/** The noise counts particles in 32 bits, so later ones would repeat the first. */
export const LAST_PARTICLE = 2 ** 32 - 1;

/** Between two reports of progress, at most about so many coordinates take a step, and entries of the table are used. */
const SLICE = { coordinates: 2 ** 21, entries: 2 ** 26 };

export function checkTimes(times: Vector, { horizon }: Bridge): void {
  const bad = times.findIndex((time) => !(time >= 0 && time <= horizon));
  if (bad >= 0)
    throw new InputError(["times", bad], `is ${times[bad]}`, `Choose times from 0 to the horizon, ${brief(horizon)}`);
}

export function checkCount(name: string, value: number, min: number, max: number): void {
  if (!Number.isInteger(value) || value < min || value > max)
    throw new InputError([name], `is ${value}`, `Give a whole number from ${min} to ${brief(max)}`);
}

function checkFirstParticle(first: number, particles: number): void {
  const most = LAST_PARTICLE + 1 - particles;
  if (Number.isInteger(first) && first >= 0 && first <= most) return;
  throw new InputError(
    ["The first particle"],
    `is ${first}, and a seed's particles are numbered from 0 to ${LAST_PARTICLE}`,
    `For ${counted(particles, "particle")} give a whole number from 0 to ${most}, or use another seed`,
  );
}

/** Refuses settings that cannot work, and returns warnings about those that would mislead. */
export function checkSimulation(bridge: Bridge, simulation: SimulationPart, times: Vector): string[] {
  const { steps, particles, seed, stochasticity, firstParticle = 0 } = simulation;
  checkCount("steps", steps, 1, LIMITS.offlineSteps);
  checkCount("particles", particles, 1, Math.floor(LIMITS.offlineCoordinates / Math.max(bridge.dimension, 2)));
  checkFirstParticle(firstParticle, particles);
  checkCount("seed", seed, 0, LIMITS.seed);
  checkTimes(times, bridge);
  const { warning } = stepTableFor(bridge, simulation).check();
  if (!warning) return [];
  const finer = warning.stepsNeeded <= LIMITS.offlineSteps ? `, or about ${brief(warning.stepsNeeded)} steps` : "";
  const remedy =
    warning.kind === "lagging"
      ? `Use the integrator heun${finer}`
      : `Use the exact integrator${stochasticity === 1 ? "" : " at a stochasticity of 1"}${finer}`;
  if (warning.kind === "unstable")
    throw new InputError(
      ["steps"],
      `is ${steps}, at which ${warning.integrator} is unstable in interval ${warning.interval + 1}`,
      remedy,
    );
  return [`${coarsenessOf(warning)}. ${remedy}.`];
}

/** How many steps lead through these times in turn. Going back in time replays the steps from the start. */
export function stepsThrough(table: StepTable, times: Vector): number {
  const goals = times.map((time) => table.stepsBefore(time));
  return sum(goals.map((goal, n) => (n > 0 && goal >= goals[n - 1] ? goal - goals[n - 1] : goal)));
}

export function* simulationEvents(
  bridge: Bridge,
  simulation: SimulationPart,
  times: Vector,
): Generator<SimulationEvent> {
  const { seed, particles, firstParticle } = simulation;
  const table = stepTableFor(bridge, simulation);
  const cloud = new Cloud(table, { seed, count: particles, first: firstParticle });
  const perParticle = Math.min(SLICE.coordinates / bridge.dimension, SLICE.entries / table.shape.rowLength);
  const stride = Math.min(Math.ceil(perParticle / particles), table.chunkSteps);
  const total = stepsThrough(table, times);
  let taken = 0;
  for (const t of times) {
    const goal = table.stepsBefore(t);
    if (cloud.step > goal) cloud.moveTo(0);
    while (cloud.step < goal) {
      const steps = Math.min(stride, goal - cloud.step);
      cloud.moveTo(cloud.step + steps);
      yield { progress: (taken += steps) / total };
    }
    yield { t, positions: cloud.positionsAt(t) };
  }
}
