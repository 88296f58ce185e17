/**
 * The time grid of a simulation. Every break of the protocol is a grid time, so that no step straddles two intervals.
 * Within each interval the times are evenly spaced. The paths that a seed produces depend on this grid, so the rule for
 * building it must never change.
 */

import { linspace, sum, type Vector } from "../linalg/vector.ts";
import { horizonOf, type BridgeProblem } from "../model.ts";

export interface TimeGrid {
  /** The grid times, which include every break. There is one more time than there are steps. */
  readonly times: Vector;
  /** For each break, the index of the step that starts there. The last entry is the total number of steps. */
  readonly firstSteps: Vector;
}

/**
 * Divides the steps among the intervals in proportion to their lengths, with at least one step each. Each interval
 * first gets its share rounded down. The remaining steps go to the intervals with the largest remainders, and a tie
 * goes to the earlier interval.
 */
export function stepsPerInterval(breaks: Vector, steps: number): number[] {
  const horizon = horizonOf({ breaks });
  // Round the shares to millionths of a step, so that floating-point error in the breaks cannot break a tie between
  // intervals of equal length.
  const shares = breaks.slice(1).map((end, k) => Math.round(((end - breaks[k]) / horizon) * steps * 1e6));
  const counts = shares.map((share) => Math.max(1, Math.floor(share / 1e6)));
  const shortfall = (k: number): number => shares[k] - counts[k] * 1e6;

  for (let missing = Math.max(steps, counts.length) - sum(counts); missing !== 0;) {
    const change = Math.sign(missing);
    const open = [...counts.keys()].filter((k) => counts[k] + change >= 1);
    counts[open.reduce((best, k) => (change * shortfall(k) > change * shortfall(best) ? k : best))] += change;
    missing -= change;
  }
  return counts;
}

export function timeGridOf(breaks: Vector, steps: number): TimeGrid {
  const counts = stepsPerInterval(breaks, steps);
  const firstSteps = [0];
  for (const count of counts) firstSteps.push(firstSteps[firstSteps.length - 1] + count);
  const times = counts.flatMap((count, k) => linspace(breaks[k], breaks[k + 1], count + 1).slice(1));
  return { times: [0, ...times], firstSteps };
}

/** The length h of each step between evenly spaced times. */
export const stepLengthOf = (times: Vector): number => (times[times.length - 1] - times[0]) / (times.length - 1);

/** The step length within each interval, when `steps` steps are divided among the intervals. */
export const stepLengthsOf = (breaks: Vector, steps: number): number[] =>
  stepsPerInterval(breaks, steps).map((count, k) => (breaks[k + 1] - breaks[k]) / count);

/**
 * The number of steps that a simulation really takes. It can exceed `steps`, because each span between consecutive
 * breaks or waypoints needs at least one step.
 */
export const stepsTakenBy = ({ protocol, waypoints }: BridgeProblem, steps: number): number =>
  Math.max(steps, new Set([...protocol.breaks, ...waypoints.map(({ time }) => time)]).size - 1);

export const moreStepsText = (asked: number, taken: number): string =>
  `The simulation takes ${taken} steps instead of ${asked}, ` +
  "because every interval and every leg needs at least one step.";
