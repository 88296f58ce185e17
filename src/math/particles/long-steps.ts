/**
 * Which steps a draft takes as one. Under the control of its own start, a particle takes longer ones early on than near
 * the goal: where a long step errs most, the pull is strong, and a strong pull soon forgets the error. The summed field
 * need not forget, least of all as an ODE, so there all are alike.
 */

import { range, type Vector } from "../linalg/vector.ts";
import type { TableShape } from "./integrator.ts";

export const MAX_STRIDE = 64;
const EARLY = { factor: 4, most: 16 };
/** How many steps of the shorter kind lead to the goal. */
const LATE_STEPS = 10;

interface Strides {
  readonly early: number;
  readonly late: number;
}

export function stridesFor({ followsField }: TableShape, late: number): Strides {
  return { late, early: followsField || late === 1 ? late : Math.max(Math.min(EARLY.factor * late, EARLY.most), late) };
}

const lateFrom = (goal: number, { early, late }: Strides): number =>
  early === late ? 0 : Math.max(goal - LATE_STEPS * late, 0);

/** About how many long steps lead to step `goal`. */
export function longStepCount(goal: number, strides: Strides): number {
  return lateFrom(goal, strides) / strides.early + (goal - lateFrom(goal, strides)) / strides.late;
}

/** Runs of evenly spaced step numbers, each within one interval. A run begins where the one before it ends. */
export function evenRuns(firstSteps: Vector, goal: number, strides: Strides): number[][] {
  const change = lateFrom(goal, strides);
  const cuts = [...new Set([...firstSteps, change, goal])].filter((step) => step <= goal).sort((a, b) => a - b);
  return cuts.slice(1).flatMap((end, n) => {
    const [first, length] = [cuts[n], end > change ? strides.late : strides.early];
    const whole = range(Math.floor((end - first) / length) + 1).map((i) => first + i * length);
    return [whole, [whole[whole.length - 1], end]].filter((run) => run[run.length - 1] > run[0]);
  });
}
