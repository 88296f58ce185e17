/**
 * The matched coupling. Each pair is the Schrödinger bridge between its two Gaussians, under the leg's protocol. With
 * (F, c, R) the segment across the leg, Σ = L Lᵀ and H = R⁻¹ F S Fᵀ R⁻¹, the end of a path that starts at z is
 * N(m + Γ (z − z_i), Q), where
 *
 *     Q = 2 L (I + (I + 4 Lᵀ H L)^½)⁻¹ Lᵀ        Γ = Q R⁻¹ F
 *
 * Neither S nor F is inverted, so a source that is a point gives Q = Σ, as in the paper. The transport plan (`plan.ts`)
 * then weights the pairs according to their costs. Terms that depend only on i or only on k do not affect the plan.
 * Without those terms, and with δ = m_k − F z_i − c, the costs are
 *
 *     C_ik = ½ δᵀ R⁻¹ δ − tr Q H − ½ log det Q
 *
 * The coupling costs O(d³) per group of pairs and O(d²) per pair, and can be differentiated. It is not in the paper.
 */

import type { Matrix } from "../linalg/matrix.ts";
import { memoised } from "../linalg/memoised.ts";
import { squareRoot } from "../linalg/square-root.ts";
import { arranged, innerProduct } from "../linalg/sums.ts";
import { sizeOf, weightsOf, type Mixture, type TiedComponents } from "./mixture.ts";
import { independentPairs, type CoupledPairs } from "./pairs.ts";
import { planFor } from "./plan.ts";
import type { Segment } from "./segment.ts";

/** The covariance of one end of the Schrödinger bridge between two Gaussians, conditioned on the other end. */
interface ConditionalEnd {
  /** The conditional covariance Q, and its inverse. */
  readonly given: Matrix;
  readonly precision: Matrix;
  /** Lᵀ Q⁻¹ L, where L Lᵀ is the end's unconditional covariance. It measures how much conditioning narrows the end. */
  readonly narrowing: Matrix;
}

/**
 * For an end with this covariance, returns a function that computes the conditional covariance Q from the matrix H. The
 * header of this file defines Q and H.
 */
export function bridgeBetweenGaussians(covariance: Matrix): (H: Matrix) => ConditionalEnd {
  const L = covariance.cholesky();
  const LTransposed = L.T;
  const whitenTransposed = L.inverse().T;
  return (H) => {
    const narrowing = squareRoot(LTransposed.sandwich(H).scale(4).plusIdentity()).plusIdentity().scale(0.5);
    return { given: L.sandwich(narrowing.inverse()), precision: whitenTransposed.sandwich(narrowing), narrowing };
  };
}

export function matchedPairs(source: Mixture, target: Mixture, { F, c, R }: Segment): CoupledPairs[] {
  const pull = R.solve(F);
  const precision = R.inverse();
  const fromStart = memoised(({ covariance, means }: TiedComponents) => ({
    H: pull.sandwich(covariance),
    pulled: pull.times(covariance),
    negatedFreeEnds: F.times(means).outerSum(c).scale(-1),
  }));
  const fromEnd = memoised(({ covariance }: TiedComponents) => bridgeBetweenGaussians(covariance));

  const groups = independentPairs(source, target).map((group) => {
    const { H, pulled, negatedFreeEnds } = fromStart(group.source);
    const { given: Q, precision: endPrecision, narrowing } = fromEnd(group.target)(H);
    const delta = negatedFreeEnds.outerSum(group.target.means);
    const shared = narrowing.logDeterminant().plus(innerProduct(Q, H), -2);
    const twiceCosts = delta.hadamard(precision.times(delta)).columnSums().outerSum(shared);
    return { group, twiceCosts, cross: Q.times(pulled), endPrecision };
  });

  const costs = arranged(groups.map(({ group, twiceCosts }) => ({ columns: twiceCosts, places: group.members })))
    .scale(0.5)
    .reshaped(sizeOf(source), sizeOf(target));
  const plan = planFor(costs, weightsOf(source), weightsOf(target)).reshaped(1, costs.rows * costs.columns);
  const all = plan.detached().toList();
  return groups.map(({ group: { source, target, members, endings }, cross, endPrecision }) => {
    const weights = members.map((member) => all[member]);
    const weightRow = plan.tape && plan.columnsAt(members);
    return { source, target, members, endings, weights, weightRow, cross, endPrecision };
  });
}
