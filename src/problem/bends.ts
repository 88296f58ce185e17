/**
 * Checks whether a protocol has enough intervals to follow a corridor's bends. Each interval has one guide point, and
 * the loss is measured only at the intervals' midpoints. At best, the cloud therefore follows straight lines between
 * the midline's positions at those times.
 */

import { clamp, dot, largest, linspace, minus, norm, plus, range, type Vector } from "../math/linalg/vector.ts";
import { horizonOf, MANY_INTERVALS, midpointsOf, type Protocol } from "../math/model.ts";
import { midlineAt, type Corridor } from "../math/objective.ts";

/**
 * How far the midline may stray from the straight lines that the cloud can follow, in units of `corridor.across`. Above
 * `tolerated`, the lab suggests more intervals, and it suggests enough to get within `offered`.
 */
const STRAY = { tolerated: 0.75, offered: 0.4 };
const CHECKED_TIMES = 400;

function distanceFromChord(point: Vector, from: Vector, to: Vector): number {
  const chord = minus(to, from);
  const offset = minus(point, from);
  return norm(plus(offset, chord, -clamp(dot(offset, chord) / dot(chord, chord) || 0, 0, 1)));
}

function strayOf(corridor: Corridor, breaks: Vector): number {
  const horizon = horizonOf({ breaks });
  const times = [0, ...midpointsOf(breaks), horizon];
  const at = (time: number): Vector => midlineAt(corridor, time).position;
  const perChord = Math.ceil(CHECKED_TIMES / times.length) + 2;
  const distances = range(times.length - 1).flatMap((n) => {
    const from = at(times[n]);
    const to = at(times[n + 1]);
    return linspace(times[n], times[n + 1], perChord).map((time) =>
      time <= corridor.until ? distanceFromChord(at(time), from, to) : 0,
    );
  });
  return largest(distances) / corridor.across;
}

/**
 * Suggests a number of equal intervals that can follow the corridor. Returns undefined if the protocol's intervals
 * already can, or if there are already `MANY_INTERVALS` or more.
 */
export function intervalsForBends(corridor: Corridor, { breaks }: Pick<Protocol, "breaks">): number | undefined {
  let count = breaks.length - 1;
  if (count >= MANY_INTERVALS || strayOf(corridor, breaks) <= STRAY.tolerated) return undefined;
  do count = Math.min(2 * Math.ceil(0.6 * count), MANY_INTERVALS);
  while (count < MANY_INTERVALS && strayOf(corridor, linspace(0, horizonOf({ breaks }), count + 1)) > STRAY.offered);
  return count;
}
