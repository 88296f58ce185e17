import type { Matrix } from "../linalg/matrix.ts";
import type { Bridge, TargetFamily } from "./bridge.ts";
import type { Segment } from "./segment.ts";

/** How a particle bound for one family of the target is steered: u = κ (λ − Λ x), for a start at the source's mean. */
export interface Feedback {
  readonly Lambda: Matrix;
  /** One column per member. */
  readonly lambda: Matrix;
  /** (I + D R₂)⁻¹ */
  readonly N: Matrix;
}

export function feedbackOf({ D, e }: TargetFamily, after: Segment): Feedback {
  const N = D.times(after.R).plusIdentity().inverse();
  const pullBack = after.F.T.times(N);
  const curvature = pullBack.times(D);
  return {
    Lambda: after.J.plus(curvature.times(after.F)).symmetrised(),
    lambda: pullBack.times(e).plusEach(after.eta.minus(curvature.times(after.c))),
    N,
  };
}

/** How λ changes with the start's offset from the source's mean. */
export function lambdaPerStart({ ePerStart }: Bridge, { N }: Feedback, after: Segment): Matrix {
  return after.F.T.times(N).times(ePerStart);
}

/** Where a particle at x ends, given its component: N(perState · x + perStart · start's offset + offset, covariance). */
export interface LookUp {
  readonly perState: Matrix;
  readonly perStart: Matrix;
  /** One column per member. */
  readonly offsets: Matrix;
  readonly covariance: Matrix;
}

export function lookUpOf({ ePerStart }: Bridge, { e }: TargetFamily, { N }: Feedback, after: Segment): LookUp {
  const covariance = after.R.times(N).symmetrised();
  return {
    perState: N.T.times(after.F),
    perStart: covariance.times(ePerStart),
    offsets: covariance.times(e).plusEach(N.T.times(after.c)),
    covariance,
  };
}
