/**
 * The Riccati cascade: the segments from 0 to each break and from each break to T, at O(K d³) for K intervals.
 *
 * Everything else at a time t follows from two segments, which cost O(d³) more. In the files that build on this one,
 * index 1 means the segment from 0 to t, index 2 the one from t to T, and no index the whole one from 0 to T.
 * With waypoints, each leg has a cascade of its own, and 0 and T stand for the times of its two ends.
 *
 * Paper: section 4, "The Riccati cascade", and appendix A.4. Segment 1 is its forward branch (+), and 2 its backward
 * (−).
 */

import { largest, type Vector } from "../linalg/vector.ts";
import { intervalAt } from "../model.ts";
import { compose, emptySegment, segmentOver, type Coefficients, type Segment } from "./segment.ts";

export interface Cascade {
  readonly breaks: Vector;
  readonly intervals: readonly Coefficients[];
  /** Per break, the segment from 0 to it. */
  readonly prefixes: readonly Segment[];
  /** Per break, the segment from it to T. The first is the whole segment. */
  readonly suffixes: readonly Segment[];
}

/** The protocol split at one time t. */
export interface TimeSplit {
  readonly time: number;
  /** The coefficients in force at t. */
  readonly interval: Coefficients;
  /** From 0 to t: index 1. */
  readonly before: Segment;
  /** From t to T: index 2. */
  readonly after: Segment;
}

export function buildCascade(breaks: Vector, intervals: readonly Coefficients[]): Cascade {
  const segments = intervals.map((interval, k) => segmentOver(interval, breaks[k + 1] - breaks[k]));
  const empty = emptySegment(intervals[0].beta.rows);
  return { breaks, intervals, prefixes: extendForward(empty, segments), suffixes: extendBackward(segments, empty) };
}

/** One cascade from each of the rising `times` to the next. */
export function cascadesBetween(times: Vector, breaks: Vector, intervals: readonly Coefficients[]): Cascade[] {
  return times.slice(1).map((end, n) => {
    const starts = [times[n], ...breaks.filter((time) => time > times[n] && time < end)];
    return buildCascade(
      [...starts, end],
      starts.map((time) => intervals[intervalAt(breaks, time)]),
    );
  });
}

/** A time on a waypoint belongs to the leg that starts there; the horizon belongs to the last. */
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
 * The most that the drift may magnify a position. Conditioning on the endpoints subtracts covariances that have grown
 * by the square of this, which leaves 6 of float64's 16 digits.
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

/** The splits at evenly spaced times of one interval. They share one exponential, so each costs two compositions. */
export function evenSplits(cascade: Cascade, times: Vector): TimeSplit[] {
  const last = times.length - 1;
  const interval = cascade.intervals[intervalAt(cascade.breaks, times[0])];
  const stride = segmentOver(interval, last > 0 ? (times[last] - times[0]) / last : 0);
  const strides = times.slice(1).map(() => stride);
  const befores = extendForward(segmentBefore(cascade, times[0]), strides);
  const afters = extendBackward(strides, segmentAfter(cascade, times[last]));
  return times.map((time, i) => ({ time, interval, before: befores[i], after: afters[i] }));
}

/** The splits at any rising times of one interval. Equal gaps between them share one exponential. */
export function splitsAt(cascade: Cascade, times: Vector): TimeSplit[] {
  const { breaks, intervals, prefixes, suffixes } = cascade;
  const k = intervalAt(breaks, times[0]);
  const known = new Map<string, Segment>();
  const gaps = [...times, breaks[k + 1]].map((time, i) => {
    const gap = time - (times[i - 1] ?? breaks[k]);
    // Gaps that are meant to be equal differ by rounding.
    const key = gap.toPrecision(11);
    const segment = known.get(key) ?? segmentOver(intervals[k], gap);
    known.set(key, segment);
    return segment;
  });
  const befores = extendForward(prefixes[k], gaps.slice(0, -1));
  const afters = extendBackward(gaps.slice(1), suffixes[k + 1]);
  return times.map((time, i) => ({ time, interval: intervals[k], before: befores[i + 1], after: afters[i] }));
}
