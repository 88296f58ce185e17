import type { Bridge } from "../bridge/bridge.ts";
import { marginalMoments, pinnedAt } from "../bridge/marginal.ts";
import { linspace, sum, type Vector } from "../linalg/vector.ts";

const SCAN_POINTS = 49;
const BISECTIONS = 36;

/** Adds up the coordinates' variances over consecutive blocks of the given sizes. */
export function blockSums(variances: Vector, sizes: Vector): number[] {
  return sizes.map((size, block) => {
    const first = sum(sizes.slice(0, block));
    return sum(variances.slice(first, first + size));
  });
}

export function blockVariancesAt(bridge: Bridge, sizes: Vector, time: number): number[] {
  return blockSums(marginalMoments(bridge, pinnedAt(bridge.cascade, time)).covariance.diagonal(), sizes);
}

/**
 * Per block, the first time at which its variance reaches half of its value at T. It tells when the cloud branches
 * only for a block in which the target's modes lie apart.
 */
export function branchingTimes(
  bridge: Bridge,
  sizes: Vector,
  blocks: Vector = sizes.map((_, block) => block),
): number[] {
  const times = [...new Set([...linspace(0, bridge.horizon, SCAN_POINTS), ...bridge.cascade.breaks])].sort(
    (a, b) => a - b,
  );
  const scanned: number[][] = [];
  const finals = blockSums(bridge.targetMoments.covariance.diagonal(), sizes);
  return blocks.map((block) => {
    const reaches = (variances: Vector): boolean => variances[block] >= finals[block] / 2;
    const first = times.findIndex((time, i) => reaches((scanned[i] ??= blockVariancesAt(bridge, sizes, time))));
    if (first === 0) return 0;
    let [low, high] = [times[first - 1], times[first]];
    for (let n = 0; n < BISECTIONS; n++) {
      const middle = (low + high) / 2;
      if (reaches(blockVariancesAt(bridge, sizes, middle))) high = middle;
      else low = middle;
    }
    return (low + high) / 2;
  });
}
