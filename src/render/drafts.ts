/**
 * A draft is a quick picture drawn during a gesture such as a drag. When the paths must be simulated again, a draft
 * keeps up by taking longer steps and, if that is not enough, by using fewer particles.
 */

import { LONG_STEP_CHUNKS, longStepCount, stridesFor } from "../math/particles/long-steps.ts";
import { millisecondsFor, type Speed } from "../simulation/speed.ts";
import type { RunInfo } from "./worker/render-worker.ts";

/**
 * A draft lengthens its steps so as to simulate the paths within `smooth` milliseconds. It leaves out particles only if
 * it would still take longer than `most`.
 */
const DRAFT_MILLISECONDS = { smooth: 8, most: 64 };
const FEWEST_PARTICLES = 256;

const shortestStride = ({ chunkSteps }: RunInfo, goal: number): number =>
  Math.ceil(goal / (LONG_STEP_CHUNKS * chunkSteps));
const longestStride = (info: RunInfo, goal: number): number =>
  info.maxStride >= shortestStride(info, goal) ? info.maxStride : 1;

/** How many steps a draft merges into one long step, on the way to step `goal`. */
export function draftStride(info: RunInfo, particles: number, goal: number, speed: Speed): number {
  const excess = millisecondsFor(particles * goal * info.stepCost, speed) / DRAFT_MILLISECONDS.smooth;
  const wanted = 2 ** Math.max(Math.ceil(Math.log2(excess)), 0);
  return Math.min(Math.max(wanted, shortestStride(info, goal)), longestStride(info, goal));
}

/** The cost of simulating one particle up to step `goal` with the longest steps allowed, and then drawing it. */
export function draftCost(info: RunInfo, goal: number): number {
  return longStepCount(goal, stridesFor(info.forgetsErrors, longestStride(info, goal))) * info.stepCost + info.showCost;
}

/**
 * How many particles a draft can afford, as a power of two. The count stays at its previous value `before` unless that
 * is off by a factor of two, so that the cloud does not flicker.
 */
export function draftParticles(costPerParticle: number, speed: Speed, before = 1): number {
  const power = Math.log2(DRAFT_MILLISECONDS.most / millisecondsFor(costPerParticle, speed));
  return Math.max(FEWEST_PARTICLES, Math.abs(power - Math.log2(before)) < 1 ? before : 2 ** Math.round(power));
}
