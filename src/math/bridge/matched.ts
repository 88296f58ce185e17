/**
 * The matched coupling. Each pair is the Schrödinger bridge between its two Gaussians, under the leg's protocol. With
 * (F, c, R) the segment across the leg, Σ = L Lᵀ and H = R⁻¹ F S Fᵀ R⁻¹, the end of a path that starts at z is
 * N(m + Γ (z − z_i), Q), where
 *
 *     Q = 2 L (I + (I + 4 Lᵀ H L)^½)⁻¹ Lᵀ        Γ = Q R⁻¹ F
 *
 * Nothing inverts S or F, so a point gives Q = Σ, as in the paper. The plan then weighs the pairs by their costs. Less
 * terms that depend on i alone or on k alone, which do not move it, and with δ = m_k − F z_i − c, these are
 *
 *     C_ik = ½ δᵀ R⁻¹ δ − tr Q H − ½ log det Q
 *
 * It costs O(d³) per group of pairs, and O(d) per pair. It is not in the paper.
 */

import { squareRoot } from "../linalg/eigen.ts";
import type { Matrix } from "../linalg/matrix.ts";
import { memoised } from "../linalg/memoised.ts";
import { zeros, type Vector } from "../linalg/vector.ts";
import { sizeOf, weightsOf, type Mixture, type TiedComponents } from "./mixture.ts";
import { independentPairs, type PairGroup } from "./pairs.ts";
import { solvePlan } from "./plan.ts";
import type { Segment } from "./segment.ts";

export interface MatchedPairs extends PairGroup {
  /** Q⁻¹ */
  readonly endPrecision: Matrix;
}

export function matchedPairs(source: Mixture, target: Mixture, { F, c, R }: Segment): MatchedPairs[] {
  const whiten = R.cholesky().inverse();
  const pull = R.solve(F);
  const fromStart = memoised(({ covariance, means }: TiedComponents) => ({
    H: pull.sandwich(covariance),
    pulled: pull.times(covariance),
    free: whiten.times(F.times(means).outerSum(c)).T.toRows(),
  }));
  const fromEnd = memoised(({ covariance, means }: TiedComponents) => {
    const L = covariance.cholesky();
    return { L, LTransposed: L.T, whitenTransposed: L.inverse().T, wanted: whiten.times(means).T.toRows() };
  });

  const targetCount = sizeOf(target);
  const costs = weightsOf(source).map(() => zeros(targetCount));
  const groups = independentPairs(source, target).map((group) => {
    const [{ H, pulled, free }, { L, LTransposed, whitenTransposed, wanted }] = [
      fromStart(group.source),
      fromEnd(group.target),
    ];
    // L⁻¹ Q L⁻ᵀ is the inverse of this.
    const narrowing = squareRoot(LTransposed.sandwich(H).scale(4).plusIdentity()).plusIdentity().scale(0.5);
    const Q = L.sandwich(narrowing.inverse());
    const shared = narrowing.logDeterminant().value / 2 - Q.times(H).trace();
    group.source.members.forEach((i, row) =>
      group.target.members.forEach((k, column) => (costs[i][k] = shared + halfSquare(free[row], wanted[column]))),
    );
    return { group, cross: Q.times(pulled), endPrecision: whitenTransposed.sandwich(narrowing) };
  });

  const plan = solvePlan(costs, weightsOf(source), weightsOf(target));
  return groups.map(({ group: { source, target, members, endings }, cross, endPrecision }) => {
    const weights = members.map((member) => plan[Math.floor(member / targetCount)][member % targetCount]);
    return { source, target, members, endings, weights, cross, endPrecision };
  });
}

function halfSquare(a: Vector, b: Vector): number {
  let total = 0;
  for (let j = 0; j < a.length; j++) total += (a[j] - b[j]) ** 2;
  return total / 2;
}
