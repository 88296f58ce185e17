/**
 * The spread of the cloud, its variance in each block of coordinates, and the time at which each block branches.
 *
 *     block variance     V(t) = the trace of Cov X_t over the block's coordinates
 *     branching time     the first t at which V(t) ≥ V(T) / 2, which is 0 if the source is already that wide
 *
 * One variance costs O(d³). A branching time needs about fifty variances: a scan over time brackets it, and the method
 * of false position refines it.
 *
 * Paper: experiment H1, in section 6.3 and appendix D. The paper estimates its branching times from particles.
 */

import { allBreaksOf, lastLeg, type Bridge } from "../bridge/bridge.ts";
import { momentsAt } from "../bridge/marginal.ts";
import { momentsOf } from "../bridge/mixture.ts";
import type { Matrix } from "../linalg/matrix.ts";
import { memoised } from "../linalg/memoised.ts";
import { linspace, sum, type Vector } from "../linalg/vector.ts";
import type { Block } from "../model.ts";
import { rootBetween } from "./false-position.ts";
import type { Metric } from "./metric.ts";
import { SPREAD } from "./wording.ts";

const SCAN_POINTS = 49;
/**
 * The search for a branching time stops when the bracket, relative to the horizon, or the relative error in the
 * variance is this small.
 */
const TOLERANCE = 1e-13;
/**
 * A block counts as branching only if the spread between the endings' means makes up more than this fraction of the
 * block's final variance. Otherwise the cloud reaches half of its final variance without splitting, and the branching
 * time shows only how fast the noise spreads.
 */
const MIN_BETWEEN_ENDINGS_SHARE = 0.25;

export const blockSizes = (blocks: readonly Block[] = []): number[] => blocks.map(({ size }) => size);

/** Adds up the coordinates' variances over consecutive blocks of the given sizes. */
export function blockSums(variances: Vector, sizes: Vector): number[] {
  return sizes.map((size, block) => {
    const first = sum(sizes.slice(0, block));
    return sum(variances.slice(first, first + size));
  });
}

export function blockVariancesAt(bridge: Bridge, sizes: Vector, time: number): number[] {
  return blockSums(momentsAt(bridge, time).covariance.diagonal(), sizes);
}

/**
 * Returns a function from a time to each coordinate's variance. It is memoised, because all blocks scan the same times.
 */
const varianceCurveOf = (bridge: Bridge): ((time: number) => Vector) =>
  memoised((time: number) => momentsAt(bridge, time).covariance.diagonal());

/** Returns the branching time of each block in `blocks`, whose entries are indices into `sizes`. */
export function branchingTimes(
  bridge: Bridge,
  sizes: Vector,
  blocks: Vector = sizes.map((_, block) => block),
  variancesAt = varianceCurveOf(bridge),
): number[] {
  const times = [...new Set([...linspace(0, bridge.horizon, SCAN_POINTS), ...allBreaksOf(bridge)])].sort(
    (a, b) => a - b,
  );
  const finals = blockSums(lastLeg(bridge).targetMoments.covariance.diagonal(), sizes);
  return blocks.map((block) => {
    const excessAt = (time: number): number => blockSums(variancesAt(time), sizes)[block] / finals[block] - 0.5;
    const first = times.findIndex((time) => excessAt(time) >= 0);
    if (first === 0) return 0;
    const isClose = (time: number, width: number): boolean =>
      Math.abs(excessAt(time)) <= TOLERANCE || width <= TOLERANCE * bridge.horizon;
    return rootBetween(excessAt, times[first - 1], times[first], isClose);
  });
}

export const spread: Metric<"spread"> = {
  name: "spread",
  ...SPREAD,
  per: "time",
  measure: ({ bridge }, { time }) => Math.sqrt(blockVariancesAt(bridge, [bridge.dimension], time)[0]),
};

export const branchingTime: Metric<"branchingTime"> = {
  name: "branchingTime",
  label: "Branching time",
  meaning:
    "The time at which the variance in a block of coordinates first reaches half of its final value. It is meaningful only for a block in which the endings lie apart.",
  reportKey: "branchingTimes",
  per: "block",
  measure: ({ bridge, blocks, once }, { block }) =>
    branchingTimes(bridge, blockSizes(blocks), [block], once(varianceCurveOf))[0],
  whyAbsent({ bridge, blocks }, { block }) {
    const sizes = blockSizes(blocks);
    const sumIn = (covariance: Matrix): number => blockSums(covariance.diagonal(), sizes)[block];
    const { target, targetMoments } = lastLeg(bridge);
    const final = sumIn(targetMoments.covariance);
    const centres = momentsOf(target.map((group) => ({ ...group, covariance: group.covariance.scale(0) })));
    if (sumIn(centres.covariance) <= MIN_BETWEEN_ENDINGS_SHARE * final)
      return "This block never branches, because the endings lie too close together in its coordinates.";
    if (sumIn(bridge.legs[0].sourceMoments.covariance) >= final / 2)
      return "This block never branches, because it has at least half of its final variance from the start.";
    return undefined;
  },
};
