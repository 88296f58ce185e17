/**
 * The particles' variance in the first coordinate at the horizon, against the target's. Step error shows there first,
 * because nothing corrects the last kicks. It costs one simulation, and is not in the paper.
 */

import { lastLeg } from "../bridge/bridge.ts";
import { startsFromSamples } from "../bridge/leg.ts";
import { fourthMoment } from "../bridge/mixture.ts";
import { followsOwnStart } from "../fields/index.ts";
import { largest, sum, type Vector } from "../linalg/vector.ts";
import { Cloud } from "../particles/cloud.ts";
import { StepTable } from "../particles/step-table.ts";
import type { Metric } from "./metric.ts";

export interface VarianceAtCount {
  readonly count: number;
  readonly exact: number;
  readonly measured: number;
  /** That of as many perfect samples. */
  readonly standardError: number;
}

/** More than this are not simulated for it, so that the answer comes while a slider moves. */
export const MOST_PARTICLES = 16_384;

/** Among the first so many particles of one run. */
export function finalVariancesOf(table: StepTable, seed: number, counts: Vector): VarianceAtCount[] {
  const { arrival, targetMoments } = lastLeg(table.bridge);
  const [mean, exact] = [targetMoments.mean.toList(), targetMoments.covariance.at(0, 0)];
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
  label: "Variance's miss",
  meaning:
    "How far the particles' variance in x at the end lies from the exact one, in standard errors. Perfect samples rarely miss by more than 3. At most 16,384 particles count.",
  ofSimulation: true,
  decimals: 1,
  needs: "steps that are stable",
  measure({ bridge, simulation }) {
    if (!simulation) return null;
    const { integrator, steps, stochasticity, particles, seed } = simulation;
    if (startsFromSamples(bridge.legs[0]) && !followsOwnStart(bridge, integrator, stochasticity)) return null;
    const table = new StepTable(bridge, integrator, steps, stochasticity);
    if (table.check().warning?.kind === "unstable") return null;
    const [{ exact, measured, standardError }] = finalVariancesOf(table, seed, [Math.min(particles, MOST_PARTICLES)]);
    return Math.abs(measured - exact) / standardError;
  },
};
