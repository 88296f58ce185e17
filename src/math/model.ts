/**
 * The bridge problem as plain data. Start here, then follow the order that `README.md` in this folder gives.
 *
 *     dX = (σ X + u) dt + √κ dW        on [0, T], with X in Rᵈ, W a Brownian motion, and X_0 = z
 *     minimise    E ∫ ‖u‖² / (2κ) + ½ (X − ν)ᵀ β (X − ν) dt        over the control u
 *     subject to  X_T ~ Σ_k π_k N(m_k, Σ_k)
 *
 * The start z is drawn from the source, and the problem is solved for each z on its own. So every start reaches the
 * whole target, and start and end are independent. Unless the source is a point, that is not the Schrödinger bridge
 * between the two laws, which would couple them and cost less.
 *
 * Paper: section 4, and section 6.2 for many starts.
 */

import { lastAtOrBelow, type Rows, type Vector } from "./linalg/vector.ts";

/** The coefficients during one interval of time. */
export interface Interval {
  /** β, the stiffness: what it costs to stray from the guide, by direction. Symmetric and positive semi-definite. */
  readonly beta: Rows;
  /** ν, the guide: the point that the cloud is pulled toward. */
  readonly nu: Vector;
  /** σ, the drift matrix: a linear flow that costs no effort. Any square matrix. It is not a noise level. */
  readonly sigma: Rows;
  /** κ, the variance that noise adds per unit of time. Positive. */
  readonly kappa: number;
}

/** The coefficients over time, constant on each of K intervals. The paper calls it Γ. */
export interface Protocol {
  /** K + 1 times that rise strictly from 0 to the horizon T. */
  readonly breaks: Vector;
  readonly intervals: readonly Interval[];
}

/** One weighted Gaussian of a mixture: (π_k, m_k, Σ_k) in the target, and (w_i, z_i, S_i) in the source. */
export interface Component {
  readonly weight: number;
  readonly mean: Vector;
  readonly covariance: Rows;
}

/** The law of X_0: one point, equally likely points, or a Gaussian mixture. */
export type Source =
  | { readonly kind: "point"; readonly position: Vector }
  | { readonly kind: "samples"; readonly points: Rows }
  | { readonly kind: "mixture"; readonly components: readonly Component[] };

export interface BridgeProblem {
  readonly protocol: Protocol;
  readonly source: Source;
  readonly target: { readonly components: readonly Component[] };
}

/** A named run of consecutive coordinates. */
export interface Block {
  readonly name: string;
  readonly size: number;
}

export function dimensionOf(problem: BridgeProblem): number {
  return problem.target.components[0].mean.length;
}

export function horizonOf(protocol: Pick<Protocol, "breaks">): number {
  return protocol.breaks[protocol.breaks.length - 1];
}

/** A time on a break belongs to the interval that starts there; the horizon belongs to the last. */
export function intervalAt(breaks: Vector, time: number): number {
  return Math.min(lastAtOrBelow(breaks, time), breaks.length - 2);
}

export function midpointsOf(breaks: Vector): number[] {
  return breaks.slice(1).map((end, index) => (breaks[index] + end) / 2);
}

/** Any source as a list of weighted Gaussians, its atoms. A point or a sample is an atom with zero covariance. */
export function atomsOf(source: Source): readonly Component[] {
  if (source.kind === "mixture") return source.components;
  const points = source.kind === "point" ? [source.position] : source.points;
  const covariance = points[0].map(() => points[0].map(() => 0));
  return points.map((mean) => ({ weight: 1 / points.length, mean, covariance }));
}
