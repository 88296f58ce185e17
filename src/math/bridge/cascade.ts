/**
 * The Riccati cascade. For every break between intervals, it holds the segment (the Green function, see `segment.ts`)
 * from time 0 to the break, and the segment from the break to T. It costs O(K d³) for K intervals.
 *
 * Everything else at a time t follows from two segments, which cost O(d³) more. In the files that build on this one,
 * index 1 means the segment from 0 to t, index 2 the one from t to T, and no index the whole one from 0 to T.
 * With waypoints, each leg has a cascade of its own, and 0 and T stand for the times of its two ends.
 *
 * Paper: section 4, "The Riccati cascade", and appendix A.4. Segment 1 is the paper's forward branch (+), and segment 2
 * is its backward branch (−).
 */

import { largest, type Vector } from "../linalg/vector.ts";
import { intervalAt } from "../model.ts";
import { compose, emptySegment, segmentOver, type Coefficients, type Segment } from "./segment.ts";

export interface Cascade {
  readonly breaks: Vector;
  readonly intervals: readonly Coefficients[];
  /** For each break, the segment from time 0 to that break. */
  readonly prefixes: readonly Segment[];
  /** For each break, the segment from that break to T. So `suffixes[0]` covers the whole time span. */
  readonly suffixes: readonly Segment[];
}

/** The protocol split at one time t. */
export interface TimeSplit {
  readonly time: number;
  /** The coefficients in force at t. */
  readonly interval: Coefficients;
  /** The segment from 0 to t. Formulas mark it with the subscript 1. */
  readonly before: Segment;
  /** The segment from t to T. Formulas mark it with the subscript 2. */
  readonly after: Segment;
}

export function buildCascade(breaks: Vector, intervals: readonly Coefficients[]): Cascade {
  const segments = intervals.map((interval, k) => segmentOver(interval, breaks[k + 1] - breaks[k]));
  const empty = emptySegment(intervals[0].beta.rows);
  return { breaks, intervals, prefixes: extendForward(empty, segments), suffixes: extendBackward(segments, empty) };
}

/**
 * Splits the protocol at `times`, which must be increasing, and solves the Riccati equations separately for each span
 * between two consecutive times. Each solution is a `Cascade`.
 */
export function cascadesBetween(times: Vector, breaks: Vector, intervals: readonly Coefficients[]): Cascade[] {
  return times.slice(1).map((end, n) => {
    const starts = [times[n], ...breaks.filter((time) => time > times[n] && time < end)];
    return buildCascade(
      [...starts, end],
      starts.map((time) => intervals[intervalAt(breaks, time)]),
    );
  });
}

/**
 * The leg that contains `time`. The time of a waypoint belongs to the leg that starts there, and the horizon belongs to
 * the last leg.
 */
export function legAt<Leg extends { cascade: Cascade }>({ legs }: { legs: readonly Leg[] }, time: number): Leg {
  return legs.findLast(({ cascade }) => cascade.breaks[0] <= time) ?? legs[0];
}

function extendForward(start: Segment, segments: readonly Segment[]): Segment[] {
  const prefixes = [start];
  for (const segment of segments) prefixes.push(compose(prefixes[prefixes.length - 1], segment));
  return prefixes;
}

export function extendBackward(segments: readonly Segment[], end: Segment): Segment[] {
  const suffixes = [end];
  for (const segment of segments.toReversed()) suffixes.push(compose(segment, suffixes[suffixes.length - 1]));
  return suffixes.reverse();
}

/**
 * The largest factor by which the drift may magnify a position. Conditioning on the endpoints subtracts covariances
 * that have grown by the square of this factor, so at the limit only 6 of float64's 16 digits remain.
 */
export const MAX_GROWTH = 1e5;

/** The largest ‖F‖ in the cascade, to compare with `MAX_GROWTH`. It is only a check, so it has no gradient. */
export function growthOf({ prefixes, suffixes }: Cascade): number {
  return largest([...prefixes, ...suffixes].map(({ F }) => F.detached().norm1()));
}

export function segmentBefore({ breaks, intervals, prefixes }: Cascade, time: number): Segment {
  const k = intervalAt(breaks, time);
  if (time === breaks[k + 1]) return prefixes[k + 1];
  return time === breaks[k] ? prefixes[k] : compose(prefixes[k], segmentOver(intervals[k], time - breaks[k]));
}

export function segmentAfter({ breaks, intervals, suffixes }: Cascade, time: number): Segment {
  const k = intervalAt(breaks, time);
  if (time === breaks[k + 1]) return suffixes[k + 1];
  return time === breaks[k] ? suffixes[k] : compose(segmentOver(intervals[k], breaks[k + 1] - time), suffixes[k + 1]);
}

export function splitAt(cascade: Cascade, time: number): TimeSplit {
  const interval = cascade.intervals[intervalAt(cascade.breaks, time)];
  return { time, interval, before: segmentBefore(cascade, time), after: segmentAfter(cascade, time) };
}

/**
 * Splits the cascade at evenly spaced times within one interval. All the gaps share one matrix exponential, so each
 * split costs only two compositions of segments.
 */
export function evenSplits(cascade: Cascade, times: Vector): TimeSplit[] {
  const last = times.length - 1;
  const interval = cascade.intervals[intervalAt(cascade.breaks, times[0])];
  const stride = segmentOver(interval, last > 0 ? (times[last] - times[0]) / last : 0);
  const strides = times.slice(1).map(() => stride);
  const befores = extendForward(segmentBefore(cascade, times[0]), strides);
  const afters = extendBackward(strides, segmentAfter(cascade, times[last]));
  return times.map((time, i) => ({ time, interval, before: befores[i], after: afters[i] }));
}

/** Splits the cascade at increasing times within one interval. Gaps of equal length share one matrix exponential. */
export function splitsAt(cascade: Cascade, times: Vector): TimeSplit[] {
  const { breaks, intervals, prefixes, suffixes } = cascade;
  const k = intervalAt(breaks, times[0]);
  const known = new Map<string, Segment>();
  const gaps = [...times, breaks[k + 1]].map((time, i) => {
    const gap = time - (times[i - 1] ?? breaks[k]);
    // Round the cache key, because gaps that are meant to be equal can differ by floating-point error.
    const key = gap.toPrecision(11);
    const segment = known.get(key) ?? segmentOver(intervals[k], gap);
    known.set(key, segment);
    return segment;
  });
  const befores = extendForward(prefixes[k], gaps.slice(0, -1));
  const afters = extendBackward(gaps.slice(1), suffixes[k + 1]);
  return times.map((time, i) => ({ time, interval: intervals[k], before: befores[i + 1], after: afters[i] }));
}
