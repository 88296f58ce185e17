import type { Bridge } from "../math/bridge/bridge.ts";
import { coarsenessOf } from "../math/integrators/integrator.ts";
import type { Vector } from "../math/linalg/vector.ts";
import { moreStepsText } from "../math/stepping/time-grid.ts";
import { brief, counted, InputError } from "./input-error.ts";
import { LIMITS } from "./limits.ts";
import type { Simulation } from "./problem.ts";
import { stepTableFor } from "./step-table.ts";

/** Settings for simulating part of a larger run: the particles numbered from `firstParticle` on. The default is 0. */
export interface SimulationPart extends Simulation {
  readonly firstParticle?: number;
}

/**
 * The random number generator stores a particle's index in 32 bits, so particles after this one would repeat the noise
 * of the first ones.
 */
export const LAST_PARTICLE = 2 ** 32 - 1;

export function checkTimes(times: Vector, { horizon, legs, intervals }: Bridge): void {
  const bad = times.findIndex((time) => !(time >= 0 && time <= horizon));
  if (bad < 0) return;
  const timesteps =
    legs[0].coupling === "noised" && horizon === 1
      ? `. A scheduler's timestep n is at the time 1 − (n + 1)/${intervals.length}`
      : "";
  throw new InputError(
    ["times", bad],
    `is ${times[bad]}`,
    `Choose times from 0 to the horizon, ${brief(horizon)}${timesteps}`,
  );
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

/**
 * Throws for settings that cannot work, and returns warnings about settings that would give misleading results. Set
 * `inBatches` if the particles are simulated in batches, so that they need not all fit in memory.
 */
export function checkSimulation(
  bridge: Bridge,
  simulation: SimulationPart,
  times: Vector,
  inBatches = false,
): string[] {
  const { steps, particles, seed, stochasticity, firstParticle = 0 } = simulation;
  checkCount("steps", steps, 1, LIMITS.offlineSteps);
  const fitting = Math.floor(LIMITS.offlineCoordinates / Math.max(bridge.dimension, 2));
  checkCount("particles", particles, 1, inBatches ? LAST_PARTICLE + 1 : fitting);
  checkFirstParticle(firstParticle, particles);
  checkCount("seed", seed, 0, LIMITS.seed);
  checkTimes(times, bridge);
  const table = stepTableFor(bridge, simulation);
  const notes = table.steps > steps ? [moreStepsText(steps, table.steps)] : [];
  if (table.steps > steps && bridge.legs[0].coupling === "noised" && bridge.levelsAt)
    notes.push(
      "The integrators ddim, ddpm and dpm-solver take exactly the steps asked for. To match the Euler scheduler of the diffusers library, use ddim.",
    );
  if (table.integrator.isSampler && stochasticity !== 1)
    notes.push(`${table.integrator.label} sets its own amount of noise, so the stochasticity was not used.`);
  const { warning } = table.check();
  if (!warning) return notes;
  const finer = warning.stepsNeeded <= LIMITS.offlineSteps ? `, or about ${brief(warning.stepsNeeded)} steps` : "";
  const remedy =
    warning.kind === "lagging" || !table.process.isExact
      ? `Use the integrator heun${finer}`
      : `Use the exact integrator${stochasticity === 1 ? "" : " at a stochasticity of 1"}${finer}`;
  if (warning.kind === "unstable")
    throw new InputError(
      ["steps"],
      `is ${steps}, at which ${warning.integrator} is unstable in interval ${warning.interval + 1}`,
      remedy,
    );
  return [...notes, `${coarsenessOf(warning)}. ${remedy}.`];
}
