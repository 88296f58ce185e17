/**
 * Estimates how far the paper's measured guide costs can be from the exact ones. The paper averages over particles that
 * were simulated with Euler steps, so its values have a bias as well as sampling noise.
 */

import { evenSplits } from "../../math/bridge/cascade.ts";
import { fieldGroupsOf } from "../../math/bridge/field.ts";
import { Matrix } from "../../math/linalg/matrix.ts";
import { dot, range, squaredDistance, sum, type Vector } from "../../math/linalg/vector.ts";
import { PathRecorder } from "../../math/particles/path-recorder.ts";
import type { StepTable } from "../../math/particles/step-table.ts";

type GuideAt = (time: number) => Vector;

const PATHS = { count: 512, seed: 0, points: 30 };

/**
 * How much Euler steps raise the expected guide cost. For a fixed ending the drift is affine, so each step maps a
 * Gaussian to a Gaussian, and no particles are needed. This ignores how particles choose between endings, which changes
 * the result for experiment H1 by less than 0.003. The source must be one point, and all endings must have the same
 * covariance.
 */
export function eulerBiasOf({ bridge, grid }: StepTable, guideAt: GuideAt): number {
  const [leg] = bridge.legs;
  const splits = grid.firstSteps
    .slice(1)
    .flatMap((end, k) => evenSplits(leg.cascade, grid.times.slice(grid.firstSteps[k], end)));
  let stepped: { means: Matrix; covariance: Matrix } | undefined;
  let bias = 0;
  for (const [step, split] of splits.entries()) {
    const [exact] = fieldGroupsOf(leg, split, leg.significantPairs);
    const { means, covariance } = stepped ?? exact;
    const h = grid.times[step + 1] - split.time;
    const kappa = split.interval.kappa.value;
    const guide = guideAt(split.time);
    const distancesOf = (centres: Matrix): Vector => centres.T.toRows().map((mean) => squaredDistance(mean, guide));
    const fromMeans = dot(exact.weights, distancesOf(means)) - dot(exact.weights, distancesOf(exact.means));
    bias += h * (fromMeans + covariance.trace() - exact.covariance.trace());

    const { atMeans, gain } = exact.drift(1);
    stepped = {
      means: means.plus(atMeans.plus(gain.times(means.minus(exact.means))), h),
      covariance: Matrix.identity(gain.rows)
        .plus(gain, h)
        .sandwich(covariance)
        .plusIdentity(kappa * h),
    };
  }
  return bias;
}

/** Simulates `count` paths from a seed, and returns the guide cost of each path, integrated by the trapezoid rule. */
export function pathGuideCosts(table: StepTable, guideAt: GuideAt, { count, seed, points } = PATHS): number[] {
  const { times, paths } = new PathRecorder(table, { seed, count }, points).upTo(table.bridge.horizon);
  const weights = range(times.length).map((n) => ((times[n + 1] ?? times[n]) - (times[n - 1] ?? times[n])) / 2);
  const guides = times.map(guideAt);
  return paths.map((path) => sum(path.map((point, n) => weights[n] * squaredDistance(point, guides[n]))));
}
