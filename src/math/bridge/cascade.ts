import { largest, type Vector } from "../linalg/vector.ts";
import { intervalAt } from "../model.ts";
import { compose, emptySegment, segmentOver, type Coefficients, type Segment } from "./segment.ts";

/** The Riccati cascade: for every break, the segments from 0 to it and from it to T. O(K d³). */
export interface Cascade {
  readonly breaks: Vector;
  readonly intervals: readonly Coefficients[];
  readonly prefixes: readonly Segment[];
  readonly suffixes: readonly Segment[];
}

/** The protocol cut at one time. */
export interface Cut {
  readonly time: number;
  readonly interval: Coefficients;
  readonly before: Segment;
  readonly after: Segment;
}

export function buildCascade(breaks: Vector, intervals: readonly Coefficients[]): Cascade {
  const segments = intervals.map((interval, k) => segmentOver(interval, breaks[k + 1] - breaks[k]));
  const empty = emptySegment(intervals[0].beta.rows);
  return { breaks, intervals, prefixes: extendForward(empty, segments), suffixes: extendBackward(segments, empty) };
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

/** Pinning a path cancels the growth of the uncontrolled process, at the cost of as many digits, twice over. */
export const MAX_GROWTH = 1e5;

export function growthOf({ prefixes, suffixes }: Cascade): number {
  return largest([...prefixes, ...suffixes].map(({ F }) => F.norm1()));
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

export function cutAt(cascade: Cascade, time: number): Cut {
  const interval = cascade.intervals[intervalAt(cascade.breaks, time)];
  return { time, interval, before: segmentBefore(cascade, time), after: segmentAfter(cascade, time) };
}

/** Cuts at evenly spaced times of one interval, at one composition per time and direction. */
export function evenCuts(cascade: Cascade, times: Vector): Cut[] {
  const last = times.length - 1;
  const interval = cascade.intervals[intervalAt(cascade.breaks, times[0])];
  const stride = segmentOver(interval, last > 0 ? (times[last] - times[0]) / last : 0);
  const strides = times.slice(1).map(() => stride);
  const befores = extendForward(segmentBefore(cascade, times[0]), strides);
  const afters = extendBackward(strides, segmentAfter(cascade, times[last]));
  return times.map((time, i) => ({ time, interval, before: befores[i], after: afters[i] }));
}
