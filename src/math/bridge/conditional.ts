/**
 * The bridge conditional: where a path is at one time, given both of its ends.
 *
 *     X_t | X_0 = z, X_T = y  ~  N(U z + G y + a, W)
 *
 * For β = σ = 0 and κ = 1 this is the Brownian bridge: U = 1 − t/T, G = t/T, a = 0 and W = t (T − t) / T. It costs
 * O(d³).
 *
 * Paper: the product of the forward Green function from z and the backward Green function to y, in appendix A.5. The
 * paper has no names for U, G, a and W. Here G is a matrix and not a Green function, and W is a covariance and not the
 * Brownian motion.
 */

import type { Matrix } from "../linalg/matrix.ts";
import { splitAt, type Cascade } from "./cascade.ts";
import { tilt, type Segment } from "./segment.ts";

export interface BridgeConditional {
  /** How the mean depends on the start z. */
  readonly U: Matrix;
  /** How the mean depends on the end y. */
  readonly G: Matrix;
  /** The mean when z = y = 0. It is due to the pull of the guide points. */
  readonly a: Matrix;
  /** The covariance, which is the same for any two ends. */
  readonly W: Matrix;
}

/**
 * The law of the point between two segments, given the start of the first and the end of the second. It is a Kalman
 * update with gain G, in which y is an observation of that point with noise R₂. Joseph's form of the update keeps W
 * positive semi-definite, and lets either segment be empty.
 */
export function conditionOnEndpoints(before: Segment, after: Segment): BridgeConditional {
  const tilted = tilt(before, after);
  const G = after.F.sandwich(tilted.R).plus(after.R).solve(after.F.times(tilted.R)).T;
  const H = G.times(after.F).scale(-1).plusIdentity();
  return {
    U: H.times(tilted.F),
    G,
    a: H.times(tilted.c).minus(G.times(after.c)),
    W: H.sandwich(tilted.R).plus(G.sandwich(after.R)),
  };
}

export function conditionalAt(cascade: Cascade, time: number): BridgeConditional {
  const { before, after } = splitAt(cascade, time);
  return conditionOnEndpoints(before, after);
}

/** The bridge conditional of the projected position P X, where P is `axes`. U, G and a then have one row per axis. */
export function projectConditional({ U, G, a, W }: BridgeConditional, axes: Matrix): BridgeConditional {
  return { U: axes.times(U), G: axes.times(G), a: axes.times(a), W: axes.sandwich(W) };
}
