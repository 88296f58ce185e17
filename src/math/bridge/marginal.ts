/**
 * The marginal p_t: the law of the cloud at one time. Start and end are independent, so averaging the bridge
 * conditional over source atom i, N(z_i, S_i), and target component k, N(m_k, Σ_k), gives one Gaussian for each pair
 * (i, k):
 *
 *     weight  w_i π_k        mean  U z_i + G m_k + a        covariance  W + U S_i Uᵀ + G Σ_k Gᵀ
 *
 * It costs O(d³) per group of the source or the target, and O(d) per pair.
 *
 * Paper: p*_t in Theorem 1 and appendix A.5, and appendix A.6 for many starts. Its weights at time t reduce to π_k.
 */

import type { Matrix } from "../linalg/matrix.ts";
import type { Bridge } from "./bridge.ts";
import type { Cascade } from "./cascade.ts";
import { conditionalAt, type BridgeConditional } from "./conditional.ts";
import { sizeOf, type Mixture, type Moments, type TiedComponents } from "./mixture.ts";

/** The paths from one group of the source to one group of the target. */
export interface PairGroup<Target extends TiedComponents = TiedComponents> extends TiedComponents {
  readonly source: TiedComponents;
  readonly target: Target;
}

/** Pair (i, k) is component number i · M + k of the result. */
export function marginalOf<Target extends TiedComponents>(
  { U, G, a, W }: BridgeConditional,
  sources: Mixture,
  targets: readonly Target[],
): PairGroup<Target>[] {
  const targetCount = sizeOf(targets);
  const ends = targets.map((target) => ({
    target,
    covariance: W.plus(G.sandwich(target.covariance)),
    means: G.times(target.means).outerSum(a),
  }));
  return sources.flatMap((source) => {
    const [covariance, means] = [U.sandwich(source.covariance), U.times(source.means)];
    return ends.map(({ target, ...end }) => ({
      source,
      target,
      covariance: covariance.plus(end.covariance),
      means: means.outerSum(end.means),
      weights: pairs(source.weights, target.weights, (w, pi) => w * pi),
      members: pairs(source.members, target.members, (i, k) => i * targetCount + k),
    }));
  });
}

function pairs(outer: readonly number[], inner: readonly number[], join: (a: number, b: number) => number): number[] {
  const joined: number[] = [];
  for (const a of outer) for (const b of inner) joined.push(join(a, b));
  return joined;
}

/** All that a marginal depends on. A `Bridge` has it, and learning builds just this much. */
export interface Transport {
  readonly cascade: Cascade;
  readonly source: Mixture;
  readonly target: Mixture;
}

export function marginalAt({ cascade, source, target }: Transport, time: number): Mixture {
  return marginalOf(conditionalAt(cascade, time), source, target);
}

export function marginalMean({ sourceMoments, targetMoments }: Bridge, { U, G, a }: BridgeConditional): Matrix {
  return U.times(sourceMoments.mean).plus(G.times(targetMoments.mean)).plus(a);
}

/** The mean and covariance of the whole cloud. They need only those of the source and the target. */
export function marginalMoments(bridge: Bridge, conditional: BridgeConditional): Moments {
  const { U, G, W } = conditional;
  return {
    mean: marginalMean(bridge, conditional),
    covariance: W.plus(U.sandwich(bridge.sourceMoments.covariance)).plus(G.sandwich(bridge.targetMoments.covariance)),
  };
}
