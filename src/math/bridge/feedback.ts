/**
 * The linear feedback control that steers a particle toward target component k, and the position where that particle is
 * expected to end. Both come from integrating the density ratio in `leg.ts` against segment 2, the Green function from
 * t to T. With N = (I + D R₂)⁻¹:
 *
 *     control   u_k(x) = κ (λ_k − Λ x)        Λ = J₂ + F₂ᵀ N D F₂        λ_k = η₂ + F₂ᵀ N (e_k − D c₂)
 *     look-up   ŷ_k(x) = Nᵀ (F₂ x + c₂ + R₂ e_k)        the mean of X_T given x and k; its covariance is R₂ N
 *
 * It costs O(d³) per group of the target, and O(d²) per member.
 *
 * Paper: Λ_k,t, λ_k,t and ŷ_k,t in appendix A.5. The paper's S_k,t⁻¹ is R₂ N here.
 */

import type { Matrix } from "../linalg/matrix.ts";
import type { Leg, TargetGroup } from "./leg.ts";
import type { Segment } from "./segment.ts";

/**
 * The feedback control κ (λ − Λ x) for one group of target components, for a particle that started at the source's
 * mean.
 */
export interface Feedback {
  /** Λ, the gain. It may be indefinite. */
  readonly Lambda: Matrix;
  /** λ, the constant term of the feedback. It has one column per component of the group. */
  readonly lambda: Matrix;
  /** N = (I + D R₂)⁻¹ */
  readonly N: Matrix;
  /** ∂λ/∂e = F₂ᵀ N, where e is the linear term of the target's density ratio in `leg.ts`. */
  readonly lambdaPerE: Matrix;
}

/**
 * Computes one group's feedback. A caller with many groups can pass `FTransposed` to avoid transposing `after.F` for
 * each group.
 */
export function feedbackOf({ D, e }: TargetGroup, after: Segment, FTransposed = after.F.T): Feedback {
  const N = D.times(after.R).plusIdentity().inverse();
  const lambdaPerE = FTransposed.times(N);
  const curvature = lambdaPerE.times(D);
  return {
    Lambda: after.J.plus(curvature.times(after.F)).symmetrised(),
    lambda: lambdaPerE.times(e).outerSum(after.eta.minus(curvature.times(after.c))),
    N,
    lambdaPerE,
  };
}

/** ∂λ/∂z: how λ changes with the start. */
export function lambdaPerStart({ ePerStart }: Leg, { lambdaPerE }: Feedback): Matrix {
  return lambdaPerE.times(ePerStart);
}

/**
 * The look-up ŷ_k, which is the expected end of a particle that is at x, started at z and is heading for component k:
 *
 *     ŷ_k = perState · x + perStart · (z − the source's mean) + column k of offsets
 */
export interface LookUp {
  readonly perState: Matrix;
  readonly perStart: Matrix;
  readonly offsets: Matrix;
  /** R₂ N, the covariance of the end about ŷ_k. */
  readonly covariance: Matrix;
}

export function lookUpOf({ ePerStart }: Leg, { e }: TargetGroup, { N }: Feedback, after: Segment): LookUp {
  const covariance = after.R.times(N).symmetrised();
  return {
    perState: N.T.times(after.F),
    perStart: covariance.times(ePerStart),
    offsets: covariance.times(e).outerSum(N.T.times(after.c)),
    covariance,
  };
}
