/**
 * Nodes and weights for integrals over one leg: ∫ f dt ≈ Σ weight · f(time), by 8-point Gauss–Legendre panels.
 *
 * Under a stiff β or near a narrow target, the integrand changes quickly just beside a break. So the panels are halved
 * toward both ends of each interval until they resolve its fastest rate, at a cost that grows as the log of that rate.
 */

import { feedbackOf } from "../bridge/feedback.ts";
import type { Leg } from "../bridge/leg.ts";
import { clamp, largest, linspace, range } from "../linalg/vector.ts";

/** The positive half of the 8-point Gauss–Legendre rule on [−1, 1]. */
const HALF_RULE = [
  [0.1834346424956498, 0.362683783378362],
  [0.525532409916329, 0.3137066458778873],
  [0.7966664774136267, 0.2223810344533745],
  [0.9602898564975363, 0.1012285362903763],
];
const MAX_EVEN_PANELS = 64;
const MAX_HALVINGS = 40;

export interface TimeNode {
  readonly time: number;
  readonly weight: number;
}

export function gaussLegendre(from: number, to: number): TimeNode[] {
  const half = (to - from) / 2;
  return HALF_RULE.flatMap(([x, weight]) =>
    [-x, x].map((node) => ({ time: from + half * (1 + node), weight: half * weight })),
  );
}

/** `least` asks for panels of at most this width, and for this rate to be resolved at the leg's two ends. */
export function timeNodes(leg: Leg, least = { width: Infinity, rates: [0, 0] }): TimeNode[] {
  const { breaks, intervals, suffixes } = leg.cascade;
  const targets = [...new Set(leg.carrying.map(({ target }) => target))];
  return intervals.flatMap(({ beta, sigma, kappa }, k) => {
    const [start, end] = [breaks[k], breaks[k + 1]];
    const gains = [suffixes[k], suffixes[k + 1]].flatMap((after) =>
      targets.map((group) => feedbackOf(group, after).Lambda),
    );
    // The 1-norm of a dense matrix overstates its rate by up to √d.
    const rate =
      (Math.sqrt(kappa.value * beta.norm1()) + kappa.value * largest(gains.map((gain) => gain.norm1()))) /
      Math.sqrt(beta.rows);
    const panels = clamp(Math.ceil(Math.max(sigma.norm1(), 1 / least.width) * (end - start)), 1, MAX_EVEN_PANELS);
    const width = (end - start) / panels;
    const toward = (edge: number, side: number, own: number): number[] => {
      const halvings = clamp(Math.ceil(Math.log2((Math.max(rate, own) * width) / 1.5)), 0, MAX_HALVINGS);
      return range(halvings).map((n) => edge + (side * width) / 2 ** (n + 1));
    };
    const nearEnds = [
      ...toward(start, 1, start === leg.start ? least.rates[0] : 0),
      ...toward(end, -1, end === leg.end ? least.rates[1] : 0),
    ];
    const edges = [...new Set([...linspace(start, end, panels + 1), ...nearEnds])].sort((a, b) => a - b);
    return edges.slice(1).flatMap((edge, i) => gaussLegendre(edges[i], edge));
  });
}
