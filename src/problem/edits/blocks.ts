import { range } from "../../math/linalg/vector.ts";
import type { PlacedBlock } from "../../math/model.ts";
import type { Problem } from "../problem.ts";
import type { Edit } from "./edit.ts";
import { changeIntervals } from "./intervals.ts";

/**
 * Sets β to value · I within the block. The entries that link the block to other coordinates become 0, so that β stays
 * positive semi-definite.
 */
export function setBlockStiffness(intervals: readonly number[], { first, size }: PlacedBlock, value: number): Edit {
  const inside = (i: number): boolean => i >= first && i < first + size;
  return changeIntervals(intervals, ({ beta }) => ({
    beta: beta.map((row, i) => row.map((entry, j) => (inside(i) || inside(j) ? (i === j ? value : 0) : entry))),
  }));
}

/** The release: the index of the first break at which β changes, if it ever does. */
export function releaseOf({ protocol: { intervals } }: Problem): number | undefined {
  const index = intervals.findIndex(
    ({ beta }, k) => k > 0 && beta.some((row, i) => row.some((entry, j) => entry !== intervals[k - 1].beta[i][j])),
  );
  return index > 0 ? index : undefined;
}

/**
 * Moves the release (the first change of β) to the break with index `to`. The intervals between the old and the new
 * release get the β that applies on their new side of it.
 */
export function moveRelease(to: number): Edit {
  return (problem) => {
    const from = releaseOf(problem) ?? to;
    const passed = range(Math.abs(to - from)).map((i) => Math.min(from, to) + i);
    const { beta } = problem.protocol.intervals[to > from ? from - 1 : from];
    return changeIntervals(passed, () => ({ beta }))(problem);
  };
}
