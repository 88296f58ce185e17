/**
 * The marginal p_t: the law of the cloud at one time. Averaging the bridge conditional over the two ends of a pair
 * gives one Gaussian for each pair (i, k) of the present leg:
 *
 *     weight  Π_ik        mean  U z_i + G m_k + a        covariance  W + U S_i Uᵀ + G Σ_k Gᵀ + G X Uᵀ + U Xᵀ Gᵀ
 *
 * It costs O(d³) per group of pairs, and O(d) per pair.
 *
 * Paper: p*_t in Theorem 1 and appendix A.5, and appendix A.6 for many starts. The paper's time-dependent weights
 * simplify to the constants π_k.
 */

import type { Matrix } from "../linalg/matrix.ts";
import { memoised } from "../linalg/memoised.ts";
import type { Vector } from "../linalg/vector.ts";
import type { Bridge } from "./bridge.ts";
import { legAt } from "./cascade.ts";
import { conditionalAt, type BridgeConditional } from "./conditional.ts";
import type { Leg } from "./leg.ts";
import type { Moments, TiedComponents } from "./mixture.ts";
import { perPair, type PairGroup } from "./pairs.ts";

/** The Gaussians at one time of the pairs in one group, in the same order as the pairs. */
export interface MarginalGroup extends TiedComponents {
  readonly endings: Vector;
}

export function marginalOf({ U, G, a, W }: BridgeConditional, pairs: readonly PairGroup[]): MarginalGroup[] {
  // Each group of matched pairs has its own target object, but those objects share covariance and mean matrices, so the
  // products are cached by matrix.
  const fromStart = memoised((covariance: Matrix) => U.sandwich(covariance));
  const fromEnd = memoised((covariance: Matrix) => W.plus(G.sandwich(covariance)));
  const startMeans = memoised((means: Matrix) => U.times(means));
  const endMeans = memoised((means: Matrix) => G.times(means).outerSum(a));
  const UTransposed = U.T;
  return pairs.map((group) => {
    const { source, target, weights, weightRow, members, endings, cross } = group;
    const covariance = withCross(fromStart(source.covariance).plus(fromEnd(target.covariance)), UTransposed, G, cross);
    const means = perPair(group, startMeans(source.means), endMeans(target.means));
    return { covariance, means, weights, weightRow, members, endings };
  });
}

function withCross(covariance: Matrix, UTransposed: Matrix, G: Matrix, cross?: Matrix): Matrix {
  return cross ? covariance.plus(G.times(cross).times(UTransposed).symmetrised(), 2) : covariance;
}

/** The cloud's distribution at `time`, leaving out pairs of negligible weight. */
export function marginalAt(bridge: Bridge, time: number): MarginalGroup[] {
  const { cascade, significantPairs } = legAt(bridge, time);
  return marginalOf(conditionalAt(cascade, time), significantPairs);
}

export function marginalMean({ sourceMoments, targetMoments }: Leg, { U, G, a }: BridgeConditional): Matrix {
  return U.times(sourceMoments.mean).plus(G.times(targetMoments.mean)).plus(a);
}

/**
 * The mean and covariance of the whole cloud. They follow from the moments of the leg's start and end, without a sum
 * over pairs.
 */
export function marginalMoments(leg: Leg, conditional: BridgeConditional): Moments {
  const { U, G, W } = conditional;
  const apart = W.plus(U.sandwich(leg.sourceMoments.covariance)).plus(G.sandwich(leg.targetMoments.covariance));
  return { mean: marginalMean(leg, conditional), covariance: withCross(apart, U.T, G, leg.cross) };
}

export function momentsAt(bridge: Bridge, time: number): Moments {
  const leg = legAt(bridge, time);
  return marginalMoments(leg, conditionalAt(leg.cascade, time));
}

/**
 * Like `marginalAt`, but also returns the leg, so that samples can be checked ending by ending. At the time of a
 * waypoint it uses the leg that ends there, because the components of the next leg may still coincide at its start.
 */
export function arrivingMarginalAt({ legs }: Bridge, time: number): { leg: Leg; marginal: MarginalGroup[] } {
  const leg = legs.find(({ end }) => time <= end) ?? legs[legs.length - 1];
  return { leg, marginal: marginalOf(conditionalAt(leg.cascade, time), leg.significantPairs) };
}
