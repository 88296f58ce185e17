/**
 * Nodes and weights for integrals over one leg: ∫ f dt ≈ Σ weight · f(time), by Gauss–Legendre panels.
 *
 * With a large stiffness β or a narrow target, the integrand changes quickly next to a break. So the panels are halved
 * repeatedly toward both ends of each interval, until they resolve the interval's fastest rate of change. The cost
 * grows as the logarithm of that rate.
 */

import { splitAt, splitsAt, type Cascade, type TimeSplit } from "../bridge/cascade.ts";
import { feedbackOf } from "../bridge/feedback.ts";
import type { Leg } from "../bridge/leg.ts";
import type { Matrix } from "../linalg/matrix.ts";
import { clamp, largest, linspace, range, type Vector } from "../linalg/vector.ts";
import { intervalAt } from "../model.ts";

/** The positive halves of Gauss–Legendre rules on [−1, 1], as nodes and weights, by their number of points. */
const HALF_RULES = {
  4: [
    [0.3399810435848563, 0.6521451548625461],
    [0.8611363115940526, 0.3478548451374538],
  ],
  8: [
    [0.1834346424956498, 0.362683783378362],
    [0.525532409916329, 0.3137066458778873],
    [0.7966664774136267, 0.2223810344533745],
    [0.9602898564975363, 0.1012285362903763],
  ],
};
const PANEL_POINTS = 8;
const MAX_EVEN_PANELS = 64;
const MAX_HALVINGS = 40;

export interface TimeNode {
  readonly time: number;
  readonly weight: number;
}

export function gaussLegendre(from: number, to: number, points: keyof typeof HALF_RULES = PANEL_POINTS): TimeNode[] {
  const half = (to - from) / 2;
  return HALF_RULES[points].flatMap(([x, weight]) =>
    [-x, x].map((node) => ({ time: from + half * (1 + node), weight: half * weight })),
  );
}

/** The quadrature nodes of the panels between consecutive `edges`, which must be in increasing order. */
export const nodesBetween = (edges: Vector, points?: keyof typeof HALF_RULES): TimeNode[] =>
  edges.slice(1).flatMap((edge, i) => gaussLegendre(edges[i], edge, points));

/**
 * Yields each node with the cascade split at its time, in order. The nodes of one panel share their matrix
 * exponentials, unless a break lies between them.
 */
export function* splitsAtNodes(cascade: Cascade, nodes: readonly TimeNode[]): Generator<[TimeNode, TimeSplit]> {
  for (let first = 0; first < nodes.length; first += PANEL_POINTS) {
    const panel = nodes.slice(first, first + PANEL_POINTS);
    const times = panel.map(({ time }) => time).sort((a, b) => a - b);
    const isSmooth = intervalAt(cascade.breaks, times[0]) === intervalAt(cascade.breaks, times[times.length - 1]);
    const splits = isSmooth ? splitsAt(cascade, times) : times.map((time) => splitAt(cascade, time));
    for (const node of panel) yield [node, splits[times.indexOf(node.time)]];
  }
}

export interface Resolution {
  /** The widest that a panel may be. */
  readonly width?: number;
  /** Extra rates of change that the panels must resolve: one at the leg's start and one at its end. */
  readonly rates?: Vector;
  /** Estimates the fastest rate of change in an interval, from its stiffness κ β and its feedback gains κ Λ. */
  readonly rateOf?: (stiffness: Matrix, gains: readonly Matrix[]) => number;
}

/**
 * A cheap estimate of the fastest rate of change. The 1-norm of a dense matrix overstates its largest eigenvalue by up
 * to √d, so the estimate is divided by √d. The 8-point rule is accurate enough even if that makes the estimate too low.
 */
const roughRate = (stiffness: Matrix, gains: readonly Matrix[]): number =>
  (Math.sqrt(stiffness.norm1()) + largest(gains.map((gain) => gain.norm1()))) / Math.sqrt(stiffness.rows);

export const timeNodes = (leg: Leg, least?: Resolution): TimeNode[] => nodesBetween(panelEdges(leg, least));

/** The edges of the quadrature panels, from the leg's start to its end. Every break is an edge. */
export function panelEdges(
  leg: Leg,
  { width: widest = Infinity, rates = [0, 0], rateOf = roughRate }: Resolution = {},
): number[] {
  const { breaks, intervals, suffixes } = leg.cascade;
  const targets = [...new Set(leg.significantPairs.map(({ target }) => target))];
  const edges = intervals.flatMap(({ beta, sigma, kappa }, k) => {
    const start = breaks[k];
    const end = breaks[k + 1];
    const gains = [suffixes[k], suffixes[k + 1]].flatMap((after) =>
      targets.map((group) => feedbackOf(group, after).Lambda.scale(kappa.norm1())),
    );
    const rate = rateOf(beta.scale(kappa.norm1()), gains);
    const panels = clamp(Math.ceil(Math.max(sigma.norm1(), 1 / widest) * (end - start)), 1, MAX_EVEN_PANELS);
    const width = (end - start) / panels;
    const toward = (edge: number, side: number, own: number): number[] => {
      const halvings = clamp(Math.ceil(Math.log2((Math.max(rate, own) * width) / 1.5)), 0, MAX_HALVINGS);
      return range(halvings).map((n) => edge + (side * width) / 2 ** (n + 1));
    };
    const nearEnds = [
      ...toward(start, 1, start === leg.start ? rates[0] : 0),
      ...toward(end, -1, end === leg.end ? rates[1] : 0),
    ];
    return [...linspace(start, end, panels + 1), ...nearEnds];
  });
  return [...new Set(edges)].sort((a, b) => a - b);
}
