/**
 * Whether there are enough intervals for a corridor. Each has one guide, and the loss looks only at their midpoints, so
 * the most that the cloud can be made to follow is the straight lines between the midline's points at those times.
 */

import { clamp, dot, largest, linspace, minus, norm, plus, range, type Vector } from "../math/linalg/vector.ts";
import { horizonOf, MANY_INTERVALS, midpointsOf, type Protocol } from "../math/model.ts";
import { midlineAt, type Corridor } from "../math/objective.ts";

/** How far the midline may stray from those lines, in widths across: before it is too far, and with the count offered. */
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

/** A number of equal intervals that can follow the corridor. Undefined if the protocol's can, or if it has the most. */
export function intervalsForBends(corridor: Corridor, { breaks }: Pick<Protocol, "breaks">): number | undefined {
  let count = breaks.length - 1;
  if (count >= MANY_INTERVALS || strayOf(corridor, breaks) <= STRAY.tolerated) return undefined;
  do count = Math.min(2 * Math.ceil(0.6 * count), MANY_INTERVALS);
  while (count < MANY_INTERVALS && strayOf(corridor, linspace(0, horizonOf({ breaks }), count + 1)) > STRAY.offered);
  return count;
}
