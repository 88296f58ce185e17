import { clamp, linspace, scaled, weightedSum, type Rows, type Vector } from "../../math/linalg/vector.ts";
import {
  horizonOf,
  intervalAt,
  midpointsOf,
  noiseRowsOf,
  noiseSizeOf,
  type Interval,
  type Protocol,
} from "../../math/model.ts";
import type { Corridor } from "../../math/objective.ts";
import { mostIntervals } from "../limits.ts";
import { changeCorridor } from "./corridor.ts";
import type { Edit } from "./edit.ts";

/** A dragged break keeps a gap from the two neighbouring breaks. The gap is this share of the time between them. */
const BREAK_MARGIN = 0.02;

const changeProtocol =
  (change: (protocol: Protocol) => Partial<Protocol>): Edit =>
  (problem) => ({ ...problem, protocol: { ...problem.protocol, ...change(problem.protocol) } });

export function changeIntervals(
  indices: readonly number[],
  change: (interval: Interval, k: number) => Partial<Interval>,
): Edit {
  return changeProtocol(({ intervals }) => ({
    intervals: intervals.map((interval, k) =>
      indices.includes(k) ? { ...interval, ...change(interval, k) } : interval,
    ),
  }));
}

export const setGuides = (guides: Rows): Edit =>
  changeProtocol(({ intervals }) => ({ intervals: intervals.map((interval, k) => ({ ...interval, nu: guides[k] })) }));

export function breakRange(breaks: Vector, index: number): [number, number] {
  const margin = BREAK_MARGIN * (breaks[index + 1] - breaks[index - 1]);
  return [Math.min(breaks[index - 1] + margin, breaks[index]), Math.max(breaks[index + 1] - margin, breaks[index])];
}

export function moveBreak(index: number, time: number): Edit {
  return changeProtocol(({ breaks }) => ({ breaks: breaks.with(index, clamp(time, ...breakRange(breaks, index))) }));
}

export function canSplit({ breaks, intervals }: Protocol, k: number): boolean {
  return (
    intervals.length < mostIntervals(intervals[0].nu.length) && breaks[k + 1] - breaks[k] > 1e-9 * horizonOf({ breaks })
  );
}

/** Splits an interval into equal halves. The bridge stays the same until one of them is edited. */
export function splitInterval(k: number): Edit {
  return changeProtocol(({ breaks, intervals }) => ({
    breaks: breaks.toSpliced(k + 1, 0, midpointsOf(breaks)[k]),
    intervals: intervals.toSpliced(k, 0, intervals[k]),
  }));
}

/** Replaces the intervals from `first` to `last` by their average over time. */
export function mergeIntervals(first: number, last: number): Edit {
  return changeProtocol(({ breaks, intervals }) => {
    const parts = intervals.slice(first, last + 1);
    const shares = parts.map(
      (_, i) => (breaks[first + i + 1] - breaks[first + i]) / (breaks[last + 1] - breaks[first]),
    );
    const blend = (of: (interval: Interval) => Vector): number[] => weightedSum(parts.map(of), shares);
    const blendRows = (key: "beta" | "sigma"): Rows => parts[0][key].map((_, i) => blend((part) => part[key][i]));
    const kappa = parts.every((part) => typeof part.kappa === "number")
      ? blend((part) => [noiseSizeOf(part.kappa)])[0]
      : parts[0].nu.map((_, i) => blend((part) => noiseRowsOf(part)[i]));
    const merged = {
      ...parts[0],
      beta: blendRows("beta"),
      nu: blend((part) => part.nu),
      sigma: blendRows("sigma"),
      kappa,
    };
    return {
      breaks: breaks.toSpliced(first + 1, last - first),
      intervals: intervals.toSpliced(first, parts.length, merged),
    };
  });
}

/**
 * Replaces the intervals by `count` intervals of equal length. Each takes the settings that applied at its midpoint,
 * except that the guide point is interpolated.
 */
export function setIntervalCount(count: number): Edit {
  return changeProtocol((old) => {
    if (count === old.intervals.length) return old;
    const breaks = linspace(0, horizonOf(old), count + 1);
    const oldTimes = midpointsOf(old.breaks);
    const guideAt = (time: number): Vector => {
      if (oldTimes.length === 1) return old.intervals[0].nu;
      const k = intervalAt(oldTimes, time);
      const share = (time - oldTimes[k]) / (oldTimes[k + 1] - oldTimes[k]);
      return weightedSum(
        [old.intervals[k].nu, old.intervals[k + 1].nu],
        [1 - clamp(share, -0.5, 1.5), clamp(share, -0.5, 1.5)],
      );
    };
    const intervals = midpointsOf(breaks).map((time) => ({
      ...old.intervals[intervalAt(old.breaks, time)],
      nu: guideAt(time),
    }));
    return { breaks, intervals };
  });
}

/** Stretches every time in the problem, those of the corridor, the waypoints and the aims included. */
export function setHorizon(horizon: number): Edit {
  return (problem) => {
    const old = horizonOf(problem.protocol);
    const stretch = (time: number): number => (time / old) * horizon;
    const stretchCorridor = ({ knots, until }: Corridor): Partial<Corridor> => ({
      until: stretch(until),
      knots: knots.map((knot) => ({
        ...knot,
        time: stretch(knot.time),
        ...(knot.velocity && { velocity: scaled(knot.velocity, old / horizon) }),
      })),
    });
    const waypoints = problem.waypoints.map((waypoint) => ({ ...waypoint, time: stretch(waypoint.time) }));
    const aims = problem.objective.aims.map((aim) => ({ ...aim, time: stretch(aim.time) }));
    return changeCorridor(stretchCorridor)({
      ...changeProtocol(({ breaks }) => ({ breaks: breaks.map(stretch) }))(problem),
      waypoints,
      objective: { ...problem.objective, aims },
    });
  };
}
