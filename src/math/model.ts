/**
 * The bridge problem as plain data. Start here, then follow the order that `README.md` in this folder gives.
 *
 *     dX = (σ X + u) dt + √κ dW        on [0, T], with X in Rᵈ, W a Brownian motion, and X_0 = z
 *     minimise    E ∫ ‖u‖² / (2κ) + ½ (X − ν)ᵀ β (X − ν) dt        over the control u
 *     subject to  X_T ~ Σ_k π_k N(m_k, Σ_k)
 *
 * The start z is drawn from the source distribution. Waypoints prescribe the distribution of X at intermediate times,
 * and so cut [0, T] into legs. Within each leg, the coupling decides which start goes to which end.
 *
 * Paper: section 4, and section 6.2 for many starts. The paper's model has one leg and the independent coupling.
 */

import {
  largest,
  lastAtOrBelow,
  scaled,
  scaledIdentityRows,
  sum,
  zeros,
  type Rows,
  type Vector,
} from "./linalg/vector.ts";

/** The coefficients during one interval of time. */
export interface Interval {
  /**
   * β, the stiffness matrix: the cost of straying from the guide point in each direction. It is symmetric and positive
   * semi-definite.
   */
  readonly beta: Rows;
  /** ν, the guide point, toward which the cloud is pulled. */
  readonly nu: Vector;
  /** σ, the drift matrix: a linear flow that costs no effort. Any square matrix. It is not a noise level. */
  readonly sigma: Rows;
  /** κ, the variance that noise adds per unit of time. Positive. */
  readonly kappa: Noise;
}

/**
 * The noise covariance per unit of time. A number κ means κ times the identity. A matrix must be symmetric and positive
 * semi-definite, and the control can then act only in the directions that have noise.
 */
export type Noise = number | Rows;

/** The size of the noise as one number: κ itself if it is a number, or its 1-norm if it is a matrix. */
export const noiseSizeOf = (kappa: Noise): number =>
  typeof kappa === "number" ? kappa : largest(kappa.map((row) => sum(row.map(Math.abs))));

export const scaledNoise = (kappa: Noise, factor: number): Noise =>
  typeof kappa === "number" ? kappa * factor : kappa.map((row) => scaled(row, factor));

/** Returns noise of the given size (see `noiseSizeOf`). A matrix is rescaled, so the ratios of its entries are kept. */
export const withNoiseSize = (kappa: Noise, size: number): Noise =>
  typeof kappa === "number" ? size : kappa.map((row) => row.map((entry) => (entry / noiseSizeOf(kappa)) * size));

export const noiseRowsOf = ({ kappa, nu }: Interval): Rows =>
  typeof kappa === "number" ? scaledIdentityRows(nu.length, kappa) : kappa;

/**
 * A protocol with more intervals than this is treated as an approximation of a smooth one, such as a noise schedule.
 * Pictures then do not show every boundary between intervals.
 */
export const MANY_INTERVALS = 256;

/** The coefficients over time, constant on each of K intervals. The paper calls it Γ. */
export interface Protocol {
  /** The K + 1 boundaries of the intervals. They increase strictly from 0 to the horizon T. */
  readonly breaks: Vector;
  readonly intervals: readonly Interval[];
}

/** One weighted Gaussian of a mixture: (π_k, m_k, Σ_k) in the target, and (w_i, z_i, S_i) in the source. */
export interface Component {
  readonly weight: number;
  readonly mean: Vector;
  readonly covariance: Rows;
}

/** A target component may have a class label. Classifier-free guidance steers particles toward one class. */
export interface TargetComponent extends Component {
  readonly class?: string;
}

/**
 * The distribution of X_0: one point, equally likely points, a Gaussian mixture, or ("noised") the result of adding
 * noise to the target, as in a diffusion model.
 */
export type Source =
  | { readonly kind: "point"; readonly position: Vector }
  | { readonly kind: "samples"; readonly points: Rows }
  | { readonly kind: "mixture"; readonly components: readonly Component[] }
  | { readonly kind: "noised" };

/**
 * How the starts of a leg are paired with its ends.
 *
 * - `independent`: a path's end is drawn independently of its start.
 * - `matched`: each source component is sent to the target components that it can reach most cheaply.
 * - `schrodinger`: the exact Schrödinger bridge. Its start and end distributions have the given weights and means, but
 *   their shapes may differ from the given ones.
 */
export const COUPLINGS = ["independent", "matched", "schrodinger"] as const;
export type Coupling = (typeof COUPLINGS)[number];

/** A Gaussian mixture that the cloud is required to have as its distribution at the given time. */
export interface Waypoint {
  readonly time: number;
  readonly components: readonly Component[];
}

export interface BridgeProblem {
  readonly protocol: Protocol;
  readonly source: Source;
  readonly target: { readonly components: readonly TargetComponent[] };
  readonly coupling: Coupling;
  /** Sorted by time. Every time lies strictly between 0 and the horizon. */
  readonly waypoints: readonly Waypoint[];
}

/**
 * Picks out exactly the fields that the solved bridge depends on. Code that copies or compares problems calls this, so
 * that the list of fields is kept in one place.
 */
export function bridgeProblemOf(problem: BridgeProblem): EveryField<BridgeProblem> {
  const { protocol, source, target, coupling, waypoints } = problem;
  return { protocol, source, target, coupling, waypoints };
}

/** Like `Type`, but even optional fields must be written out, so that the compiler reports a forgotten field. */
export type EveryField<Type> = Type & Record<keyof Type, unknown>;

/** A named run of consecutive coordinates. */
export interface Block {
  readonly name: string;
  readonly size: number;
}

export interface PlacedBlock extends Block {
  readonly first: number;
}

export interface BlockedProblem extends BridgeProblem {
  readonly blocks: readonly Block[];
}

/**
 * Returns the problem's named blocks with their first coordinates, plus one extra block for any coordinates that the
 * named blocks do not cover.
 */
export function blocksOf(problem: BlockedProblem): PlacedBlock[] {
  const named = problem.blocks;
  const rest = dimensionOf(problem) - sum(named.map(({ size }) => size));
  const all = rest > 0 ? [...named, { name: named.length > 0 ? "the rest" : "all", size: rest }] : named;
  return all.map((block, index) => ({ ...block, first: sum(all.slice(0, index).map(({ size }) => size)) }));
}

/** The stiffness of a block of coordinates as one number: the mean of the diagonal entries of β within the block. */
export const blockStiffness = (beta: Rows, { first, size }: Omit<PlacedBlock, "name">): number =>
  sum(beta.slice(first, first + size).map((row, i) => row[first + i])) / size;

export function dimensionOf(problem: Pick<BridgeProblem, "target">): number {
  return problem.target.components[0].mean.length;
}

/**
 * Whether the problem is of the kind that the paper treats: no waypoints, the independent coupling, and a source that
 * is not noised.
 */
export const isOneIndependentLeg = (problem: BridgeProblem): boolean =>
  problem.coupling === "independent" && problem.waypoints.length === 0 && problem.source.kind !== "noised";

/** Whether the cloud's actual distributions at times 0 and T may differ from the problem's source and target. */
export const mayMissRequestedEnds = ({ coupling, source }: BridgeProblem): boolean =>
  coupling === "schrodinger" && source.kind === "mixture";

/**
 * Whether the control, summed over all pairs of a source and a target component, is known to be the exact Schrödinger
 * bridge between the cloud's actual start and end distributions.
 */
export function isExactBridge(problem: BridgeProblem): boolean {
  if (problem.waypoints.length > 0) return false;
  const isOnePair = stopsOf(problem).every(
    ({ components }) => components.filter(({ weight }) => weight > 0).length === 1,
  );
  return (
    ["point", "noised"].includes(problem.source.kind) ||
    mayMissRequestedEnds(problem) ||
    (problem.coupling === "matched" && isOnePair)
  );
}

/** The time and the prescribed mixture at the end of each leg: the waypoints in order, and then the target. */
export function legEndsOf(problem: BridgeProblem): Waypoint[] {
  return [...problem.waypoints, { time: horizonOf(problem.protocol), components: problem.target.components }];
}

/** Every distribution that the problem prescribes, in order of time: the source, the waypoints and the target. */
export const stopsOf = (problem: BridgeProblem): Waypoint[] => [
  { time: 0, components: atomsOf(problem) },
  ...legEndsOf(problem),
];

/**
 * The index of the leg that contains `time`. The time of a waypoint belongs to the leg that starts there, and the
 * horizon belongs to the last leg.
 */
export const legIndexAt = (problem: BridgeProblem, time: number): number =>
  problem.waypoints.filter((waypoint) => waypoint.time <= time).length;

/** The largest number of components in any waypoint or in the target. */
export const mostEndings = (problem: BridgeProblem): number =>
  Math.max(...legEndsOf(problem).map(({ components }) => components.length));

export function horizonOf(protocol: Pick<Protocol, "breaks">): number {
  return protocol.breaks[protocol.breaks.length - 1];
}

/**
 * The index of the interval that contains `time`. A time on a break belongs to the interval that starts there, and the
 * horizon belongs to the last interval.
 */
export function intervalAt(breaks: Vector, time: number): number {
  return Math.min(lastAtOrBelow(breaks, time), breaks.length - 2);
}

export function midpointsOf(breaks: Vector): number[] {
  return breaks.slice(1).map((end, index) => (breaks[index] + end) / 2);
}

/** The distinct class labels of the target components, in order of first appearance. */
export const classesOf = ({ target }: Pick<BridgeProblem, "target">): string[] => [
  ...new Set(target.components.flatMap((component) => component.class ?? [])),
];

/**
 * Converts any source to a list of weighted Gaussians, which we call its atoms. A point or a sample becomes an atom
 * with zero covariance. A noised source is not known until the problem is solved, so a standard Gaussian is returned as
 * a placeholder.
 */
export function atomsOf({ source, target }: Pick<BridgeProblem, "source" | "target">): readonly Component[] {
  const d = dimensionOf({ target });
  if (source.kind === "noised") return [{ weight: 1, mean: zeros(d), covariance: scaledIdentityRows(d, 1) }];
  if (source.kind === "mixture") return source.components;
  const points = source.kind === "point" ? [source.position] : source.points;
  const covariance = points[0].map(() => points[0].map(() => 0));
  return points.map((mean) => ({ weight: 1 / points.length, mean, covariance }));
}
