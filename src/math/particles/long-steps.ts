/**
 * Which steps a draft takes as one. Near the goal it takes `stride` at a time, and before that up to four times as many:
 * where a long step errs most, the pull is strong, and a strong pull soon forgets the error.
 */

import { range, type Vector } from "../linalg/vector.ts";

export const MAX_STRIDE = 16;
const EARLY_FACTOR = 4;
/** How many steps of the shorter kind lead to the goal. */
const LATE_STEPS = 10;

const earlyStride = (stride: number): number => Math.max(Math.min(EARLY_FACTOR * stride, MAX_STRIDE), stride);
const lateFrom = (goal: number, stride: number): number => Math.max(goal - LATE_STEPS * stride, 0);

/** About how many long steps lead to step `goal`. */
export function longStepCount(goal: number, stride: number): number {
  if (stride === 1) return goal;
  return lateFrom(goal, stride) / earlyStride(stride) + (goal - lateFrom(goal, stride)) / stride;
}

/** Runs of evenly spaced step numbers, each within one interval. A run begins where the one before it ends. */
export function evenRuns(firstSteps: Vector, goal: number, stride: number): number[][] {
  const late = lateFrom(goal, stride);
  const cuts = [...new Set([...firstSteps, late, goal])].filter((step) => step <= goal).sort((a, b) => a - b);
  return cuts.slice(1).flatMap((end, n) => {
    const [first, length] = [cuts[n], end > late ? stride : earlyStride(stride)];
    const whole = range(Math.floor((end - first) / length) + 1).map((i) => first + i * length);
    return [whole, [whole[whole.length - 1], end]].filter((run) => run[run.length - 1] > run[0]);
  });
}
