/**
 * Compares the particles' final variance in the first coordinate with the target's variance. Step error shows up first
 * at the horizon, because no later step corrects the last random kicks. This metric costs one simulation, and is not in
 * the paper.
 */

import { lastLeg } from "../bridge/bridge.ts";
import { fourthMoment } from "../bridge/mixture.ts";
import { largest, sum, type Vector } from "../linalg/vector.ts";
import { Cloud } from "../particles/cloud.ts";
import { tableFor, type StepTable } from "../particles/step-table.ts";
import type { Metric } from "./metric.ts";

export interface VarianceAtCount {
  readonly count: number;
  readonly exact: number;
  readonly measured: number;
  /** The standard error that `count` perfect samples would have. */
  readonly standardError: number;
}

/** At most this many particles are simulated, so that the metric keeps up with a moving slider. */
export const MOST_PARTICLES = 16_384;

/** Simulates one run. For each entry n of `counts`, returns the final variance of the first n particles. */
export function finalVariancesOf(table: StepTable, seed: number, counts: Vector): VarianceAtCount[] {
  const { arrival, targetMoments } = lastLeg(table.process.reference);
  const mean = targetMoments.mean.toList();
  const exact = targetMoments.covariance.at(0, 0);
  const points = new Cloud(table, { seed, count: largest(counts) }).pointsAt(table.bridge.horizon);
  const squares = points.map(([x]) => (x - mean[0]) ** 2);
  const variance = fourthMoment(arrival, mean, 0, 0) - exact ** 2;
  return counts.map((count) => ({
    count,
    exact,
    measured: sum(squares.slice(0, count)) / count,
    standardError: Math.sqrt(variance / count),
  }));
}

export const varianceMiss: Metric<"varianceMiss"> = {
  name: "varianceMiss",
  label: "Variance error",
  meaning:
    "How far the particles' final variance in x is from the exact variance, in standard errors. For perfect samples it is rarely more than 3. At most 16,384 particles are used.",
  ofSimulation: true,
  decimals: 1,
  needs: "steps that are stable",
  measure({ bridge, simulation }) {
    const table = simulation && tableFor(bridge, simulation);
    if (!simulation || !table?.process.isExact || table.check().warning?.kind === "unstable") return null;
    const { particles, seed } = simulation;
    const [{ exact, measured, standardError }] = finalVariancesOf(table, seed, [Math.min(particles, MOST_PARTICLES)]);
    return Math.abs(measured - exact) / standardError;
  },
};
