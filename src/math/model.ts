/** The bridge problem as plain data. `docs/mathematics.md` defines every symbol. */

import { lastAtOrBelow, type Rows, type Vector } from "./linalg/vector.ts";

export interface Interval {
  /** Stiffness: symmetric and positive semi-definite. */
  readonly beta: Rows;
  /** Guide point. */
  readonly nu: Vector;
  /** Drift matrix: any square matrix. It is not a noise level. */
  readonly sigma: Rows;
  /** Noise variance per unit of time. */
  readonly kappa: number;
}

export interface Protocol {
  /** K + 1 times that rise strictly from 0 to the horizon T. */
  readonly breaks: Vector;
  readonly intervals: readonly Interval[];
}

export interface Component {
  readonly weight: number;
  readonly mean: Vector;
  readonly covariance: Rows;
}

export type Source =
  | { readonly kind: "point"; readonly position: Vector }
  | { readonly kind: "samples"; readonly points: Rows }
  | { readonly kind: "mixture"; readonly components: readonly Component[] };

export interface BridgeProblem {
  readonly protocol: Protocol;
  readonly source: Source;
  readonly target: { readonly components: readonly Component[] };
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

/** Any source as weighted Gaussian atoms. A point or a sample has zero covariance. */
export function atomsOf(source: Source): readonly Component[] {
  if (source.kind === "mixture") return source.components;
  const points = source.kind === "point" ? [source.position] : source.points;
  const covariance = points[0].map(() => points[0].map(() => 0));
  return points.map((mean) => ({ weight: 1 / points.length, mean, covariance }));
}
