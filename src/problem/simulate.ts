import type { Bridge } from "../math/bridge/bridge.ts";
import type { Vector } from "../math/linalg/vector.ts";
import { Cloud } from "../math/particles/cloud.ts";
import { coarsenessOf } from "./coarseness.ts";
import { brief, InputError } from "./input-error.ts";
import { LIMITS } from "./limits.ts";
import type { Simulation } from "./problem.ts";
import { stepTableFor } from "./step-table.ts";

/**
 * Either the positions at one time, or a report of progress. Those come often, so that a caller can stay responsive.
 */
export type SimulationEvent =
  { readonly t: number; readonly positions: Float64Array<ArrayBuffer> } | { readonly progress: number };

/** About this many coordinates take one step between two reports of progress. */
const SLICE = 2 ** 21;

export function checkTimes(times: Vector, { horizon }: Bridge): void {
  const bad = times.findIndex((time) => !(time >= 0 && time <= horizon));
  if (bad >= 0)
    throw new InputError(["times", bad], `is ${times[bad]}`, `Choose times from 0 to the horizon, ${brief(horizon)}`);
}

export function checkCount(name: string, value: number, min: number, max: number): void {
  if (!Number.isInteger(value) || value < min || value > max)
    throw new InputError([name], `is ${value}`, `Give a whole number from ${min} to ${brief(max)}`);
}

/** Refuses settings that cannot work, and returns warnings about those that would mislead. */
export function checkSimulation(bridge: Bridge, simulation: Simulation, times: Vector): string[] {
  const { steps, particles, seed, stochasticity } = simulation;
  checkCount("steps", steps, 1, LIMITS.offlineSteps);
  checkCount("particles", particles, 1, Math.floor(LIMITS.offlineCoordinates / Math.max(bridge.dimension, 2)));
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

export function* simulationEvents(bridge: Bridge, simulation: Simulation, times: Vector): Generator<SimulationEvent> {
  const { seed, particles } = simulation;
  const table = stepTableFor(bridge, simulation);
  const cloud = new Cloud(table, { seed, count: particles });
  const stride = Math.ceil(SLICE / (particles * bridge.dimension));
  const last = Math.max(1, ...times.map((time) => table.stepsBefore(time)));
  for (const t of times) {
    const goal = table.stepsBefore(t);
    while (cloud.step !== goal) {
      cloud.moveTo(cloud.step > goal ? 0 : Math.min(goal, cloud.step + stride));
      yield { progress: cloud.step / last };
    }
    yield { t, positions: cloud.positionsAt(t) };
  }
}
