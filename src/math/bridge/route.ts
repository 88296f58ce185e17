/**
 * The route: the whole journey at once, as seen along some axes P. It is the marginal averaged over time,
 *
 *     R(x) = (1/T) ∫ p_t(x) dt  ≈  Σ_n w_n p_{t_n}(x)
 *
 * together with the mean path to each ending, U z̄_k + G m_k + a, for the mean z̄_k of its starts. The sum is the
 * trapezoid rule, on times that are halved until neighbouring Gaussians overlap. A time costs O(d³). It is not in the
 * paper.
 */

import { Matrix } from "../linalg/matrix.ts";
import { clamp, largest, linspace, norm, range } from "../linalg/vector.ts";
import { MANY_INTERVALS } from "../model.ts";
import { conditionOnEndpoints, projectConditional, type BridgeConditional } from "./conditional.ts";
import type { Leg } from "./leg.ts";
import { marginalMean, marginalMoments } from "./marginal.ts";
import type { Mixture } from "./mixture.ts";
import { compose, segmentOver, type Segment } from "./segment.ts";

export interface RouteNode {
  readonly time: number;
  /** w: its share of the horizon. */
  readonly weight: number;
  /** Of P X, so U, G and a have one row per axis. */
  readonly conditional: BridgeConditional;
}

/** A node while the times are being refined. */
interface Stop extends Omit<RouteNode, "weight"> {
  readonly before: Segment;
  readonly after: Segment;
  /** The interval that begins here, and how often it has been halved to give the gap to the next stop. */
  readonly interval: number;
  readonly halvings: number;
  /** The covariance of the narrowest Gaussian at this time. */
  readonly narrowest: Matrix;
}

/**
 * From one node to the next, a Gaussian may move this many of its standard deviations, and its log-volume may change by
 * this much. No gap is longer than this share of the leg, lest a loop hide within it.
 */
const GAP = { move: 0.7, logVolume: 0.3, time: 1 / 16 };
/** Detail finer than this share of the route's size is not resolved. */
const FINEST = 1 / 300;

/** Of a protocol that has very many breaks, so many are nodes from the start. */
const FIRST_STOPS = 17;

/** Fewer in many dimensions, where each is dear. Every break is a node besides. */
const mostNodes = (dimension: number): number => clamp(Math.round(4e6 / dimension ** 3), 24, 240);

/** Along one leg of a bridge. `horizon` is the whole bridge's. It adds at most `most` nodes to the breaks. */
export function routeNodes(leg: Leg, horizon: number, axes: Matrix, most = Infinity): RouteNode[] {
  const { breaks, intervals, prefixes, suffixes } = leg.cascade;
  const [source, target] = [leg.departure, leg.arrival].map(narrowestOf);
  const stopAt = (time: number, before: Segment, after: Segment, interval: number, halvings: number): Stop => {
    const { U, G, a, W } = projectConditional(conditionOnEndpoints(before, after), axes);
    const narrowest = W.plus(U.sandwich(source)).plus(G.sandwich(target));
    return { time, before, after, interval, halvings, conditional: { U, G, a, W }, narrowest };
  };
  const halves: Segment[][] = intervals.map(() => []);
  const stopAtBreak = (k: number): Stop => stopAt(breaks[k], prefixes[k], suffixes[k], k, 0);
  const halve = (from: Stop, to: Stop): Stop[] => {
    if (to.interval - from.interval > 1) return [from, stopAtBreak((from.interval + to.interval) >> 1)];
    const { interval, halvings } = from;
    const length = (to.time - from.time) / 2;
    const half = (halves[interval][halvings] ??= segmentOver(intervals[interval], length));
    const middle = stopAt(
      from.time + length,
      compose(from.before, half),
      compose(half, to.after),
      interval,
      halvings + 1,
    );
    return [{ ...from, halvings: halvings + 1 }, middle];
  };

  const first = intervals.length > MANY_INTERVALS ? linspace(0, intervals.length, FIRST_STOPS) : range(breaks.length);
  const stops = first.map((k) => stopAtBreak(Math.round(k)));
  const least = (FINEST * sizeOfRoute(leg, stops)) ** 2;
  const gaps = stops.slice(1).map((to, n) => gapBetween(leg, stops[n], to, least));
  for (
    let room = Math.min(mostNodes(axes.columns), most) * Math.sqrt((leg.end - leg.start) / horizon);
    room > 0 && largest(gaps) > 1;
    room--
  ) {
    const n = gaps.indexOf(largest(gaps));
    stops.splice(n, 1, ...halve(stops[n], stops[n + 1]));
    gaps.splice(n, 1, ...[n, n + 1].map((from) => gapBetween(leg, stops[from], stops[from + 1], least)));
  }
  return stops.map(({ time, conditional }, n) => ({
    time,
    weight: ((stops[n + 1] ?? stops[n]).time - (stops[n - 1] ?? stops[n]).time) / (2 * horizon),
    conditional,
  }));
}

export function narrowestOf(mixture: Mixture): Matrix {
  return mixture.map(({ covariance }) => covariance).reduce((a, b) => (b.trace() < a.trace() ? b : a));
}

/** About the greatest distance from the start that the cloud is known to reach. */
function sizeOfRoute(leg: Leg, stops: readonly Stop[]): number {
  const start = marginalMean(leg, stops[0].conditional);
  const reaches = stops.map(({ conditional }) => {
    const { mean, covariance } = marginalMoments(leg, conditional);
    return norm(mean.minus(start).toList()) + 3 * Math.sqrt(covariance.trace());
  });
  return largest(reaches);
}

/** Above 1 if there should be a node between these two. `least` is added to every variance. */
function gapBetween(leg: Leg, from: Stop, to: Stop, least: number): number {
  const [U, G, a] = (["U", "G", "a"] as const).map((name) => to.conditional[name].minus(from.conditional[name]));
  // How the centres move, as a mean and a covariance over the starts and the endings.
  const { mean, covariance } = marginalMoments(leg, { U, G, a, W: Matrix.zeros(a.rows) });
  const [first, second] = [from, to].map(({ narrowest }) => narrowest.plusIdentity(least));
  const moves = mean.times(mean.T).plus(covariance, 2);
  return Math.max(
    Math.sqrt(first.plus(second).scale(0.5).solve(moves).trace()) / GAP.move,
    Math.abs(second.logDeterminant().value - first.logDeterminant().value) / (2 * GAP.logVolume),
    (to.time - from.time) / (GAP.time * (leg.end - leg.start)),
  );
}
