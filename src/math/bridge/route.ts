/**
 * The route: the whole journey at once, as seen along some axes P. It is the marginal averaged over time,
 *
 *     R(x) = (1/T) ∫ p_t(x) dt  ≈  Σ_n w_n p_{t_n}(x)
 *
 * together with the mean path to each ending, U z̄_k + G m_k + a, where z̄_k is the mean start of the paths to ending
 * k. The sum is the trapezoid rule. The gaps between its times are halved until the Gaussians at neighbouring times
 * overlap. Each time costs O(d³). The route is not in the paper.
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
  /** The node's weight in the trapezoid rule, as a fraction of the horizon. */
  readonly weight: number;
  /** The bridge conditional projected onto the picture's axes, so U, G and a have one row per axis. */
  readonly conditional: BridgeConditional;
}

/** A node of the route, with the extra data that is needed while more nodes are being inserted. */
interface PendingNode extends Omit<RouteNode, "weight"> {
  readonly before: Segment;
  readonly after: Segment;
  /**
   * The index of the interval that this node lies in or starts, and how many times that interval was halved to give the
   * gap to the next node.
   */
  readonly interval: number;
  readonly halvings: number;
  /** The covariance of the narrowest Gaussian at this time. */
  readonly narrowest: Matrix;
}

/**
 * Limits on the gap between two neighbouring nodes. A Gaussian may move by `move` standard deviations, and its
 * log-volume may change by `logVolume`. The gap may last at most the fraction `time` of the leg, so that a loop in the
 * route cannot be missed between two nodes.
 */
const GAP = { move: 0.7, logVolume: 0.3, time: 1 / 16 };
/** Details smaller than this fraction of the route's size do not cause more nodes to be added. */
const FINEST = 1 / 300;

/** If a protocol has more than `MANY_INTERVALS` intervals, only this many of its breaks are used as initial nodes. */
const INITIAL_NODES = 17;

/**
 * The most nodes that refinement may add to the initial nodes at the breaks. The limit is lower in high dimensions,
 * where each node is expensive.
 */
const mostNodes = (dimension: number): number => clamp(Math.round(4e6 / dimension ** 3), 24, 240);

/**
 * Chooses the times (nodes) at which the route is sampled along one leg. It starts from the breaks and adds at most
 * `most` further nodes. `horizon` is the final time of the whole bridge, not of the leg.
 */
export function routeNodes(leg: Leg, horizon: number, axes: Matrix, most = Infinity): RouteNode[] {
  const { breaks, intervals, prefixes, suffixes } = leg.cascade;
  const [source, target] = [leg.departure, leg.arrival].map(narrowestOf);
  const stopAt = (time: number, before: Segment, after: Segment, interval: number, halvings: number): PendingNode => {
    const { U, G, a, W } = projectConditional(conditionOnEndpoints(before, after), axes);
    const narrowest = W.plus(U.sandwich(source)).plus(G.sandwich(target));
    return { time, before, after, interval, halvings, conditional: { U, G, a, W }, narrowest };
  };
  const halves: Segment[][] = intervals.map(() => []);
  const stopAtBreak = (k: number): PendingNode => stopAt(breaks[k], prefixes[k], suffixes[k], k, 0);
  const halve = (from: PendingNode, to: PendingNode): PendingNode[] => {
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

  const first = intervals.length > MANY_INTERVALS ? linspace(0, intervals.length, INITIAL_NODES) : range(breaks.length);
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

/** Estimates how far the cloud reaches from its start, judging by the nodes chosen so far. */
function sizeOfRoute(leg: Leg, stops: readonly PendingNode[]): number {
  const start = marginalMean(leg, stops[0].conditional);
  const reaches = stops.map(({ conditional }) => {
    const { mean, covariance } = marginalMoments(leg, conditional);
    return norm(mean.minus(start).toList()) + 3 * Math.sqrt(covariance.trace());
  });
  return largest(reaches);
}

/**
 * Measures the gap between two nodes against the limits in `GAP`. A result above 1 means that a node should be inserted
 * between them. `least` is added to every variance.
 */
function gapBetween(leg: Leg, from: PendingNode, to: PendingNode, least: number): number {
  const [U, G, a] = (["U", "G", "a"] as const).map((name) => to.conditional[name].minus(from.conditional[name]));
  // The displacement of the Gaussians' centres between the two nodes, as a mean and a covariance over all pairs.
  const { mean, covariance } = marginalMoments(leg, { U, G, a, W: Matrix.zeros(a.rows) });
  const [first, second] = [from, to].map(({ narrowest }) => narrowest.plusIdentity(least));
  const moves = mean.times(mean.T).plus(covariance, 2);
  return Math.max(
    Math.sqrt(first.plus(second).scale(0.5).solve(moves).trace()) / GAP.move,
    Math.abs(second.logDeterminant().value - first.logDeterminant().value) / (2 * GAP.logVolume),
    (to.time - from.time) / (GAP.time * (leg.end - leg.start)),
  );
}
