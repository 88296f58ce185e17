/**
 * The bridge problem as plain data. Start here, then follow the order that `README.md` in this folder gives.
 *
 *     dX = (σ X + u) dt + √κ dW        on [0, T], with X in Rᵈ, W a Brownian motion, and X_0 = z
 *     minimise    E ∫ ‖u‖² / (2κ) + ½ (X − ν)ᵀ β (X − ν) dt        over the control u
 *     subject to  X_T ~ Σ_k π_k N(m_k, Σ_k)
 *
 * The start z is drawn from the source. Waypoints prescribe the cloud at further times, and so cut the journey into legs.
 * The coupling decides, within each leg, which start goes to which end.
 *
 * Paper: section 4, and section 6.2 for many starts. Its model is one leg with the independent coupling.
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
  /** β, the stiffness: what it costs to stray from the guide, by direction. Symmetric and positive semi-definite. */
  readonly beta: Rows;
  /** ν, the guide: the point that the cloud is pulled toward. */
  readonly nu: Vector;
  /** σ, the drift matrix: a linear flow that costs no effort. Any square matrix. It is not a noise level. */
  readonly sigma: Rows;
  /** κ, the variance that noise adds per unit of time. Positive. */
  readonly kappa: Noise;
}

/** A number stands for that multiple of the identity. A matrix K is symmetric and positive semi-definite, and the control acts only where it does. */
export type Noise = number | Rows;

/** The number itself, or the 1-norm of a matrix. */
export const noiseSizeOf = (kappa: Noise): number =>
  typeof kappa === "number" ? kappa : largest(kappa.map((row) => sum(row.map(Math.abs))));

export const scaledNoise = (kappa: Noise, factor: number): Noise =>
  typeof kappa === "number" ? kappa * factor : kappa.map((row) => scaled(row, factor));

/** A matrix keeps its proportions. */
export const withNoiseSize = (kappa: Noise, size: number): Noise =>
  typeof kappa === "number" ? size : kappa.map((row) => row.map((entry) => (entry / noiseSizeOf(kappa)) * size));

export const noiseRowsOf = ({ kappa, nu }: Interval): Rows =>
  typeof kappa === "number" ? scaledIdentityRows(nu.length, kappa) : kappa;

/** A protocol of more intervals than this stands for a smooth one, such as a noise schedule. Pictures do not show every break. */
export const MANY_INTERVALS = 256;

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

/** A component of the target may belong to a class, to which particles can be guided. */
export interface TargetComponent extends Component {
  readonly class?: string;
}

/** The law of X_0: one point, equally likely points, a Gaussian mixture, or whatever noising makes of the target. */
export type Source =
  | { readonly kind: "point"; readonly position: Vector }
  | { readonly kind: "samples"; readonly points: Rows }
  | { readonly kind: "mixture"; readonly components: readonly Component[] }
  | { readonly kind: "noised" };

/**
 * `independent`: every start reaches the whole of the leg's end. `matched`: it goes where that costs least.
 * `schrodinger`: the Schrödinger bridge, between ends that have the given weights and means but may have other shapes.
 */
export const COUPLINGS = ["independent", "matched", "schrodinger"] as const;
export type Coupling = (typeof COUPLINGS)[number];

/** The law of the cloud at one time. */
export interface Waypoint {
  readonly time: number;
  readonly components: readonly Component[];
}

export interface BridgeProblem {
  readonly protocol: Protocol;
  readonly source: Source;
  readonly target: { readonly components: readonly TargetComponent[] };
  readonly coupling: Coupling;
  /** At rising times, strictly between 0 and the horizon. */
  readonly waypoints: readonly Waypoint[];
}

/** The fields that the bridge depends on, and no others. Whoever copies or compares them takes them from here. */
export function bridgeProblemOf(problem: BridgeProblem): EveryField<BridgeProblem> {
  const { protocol, source, target, coupling, waypoints } = problem;
  return { protocol, source, target, coupling, waypoints };
}

/** An object that must name every field of the type, even an optional one, so that the compiler misses none. */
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

/** The problem's blocks, and one more for any coordinates that they leave out. */
export function blocksOf(problem: BlockedProblem): PlacedBlock[] {
  const named = problem.blocks;
  const rest = dimensionOf(problem) - sum(named.map(({ size }) => size));
  const all = rest > 0 ? [...named, { name: named.length > 0 ? "the rest" : "all", size: rest }] : named;
  return all.map((block, index) => ({ ...block, first: sum(all.slice(0, index).map(({ size }) => size)) }));
}

/** The mean of the block's diagonal. */
export const blockStiffness = (beta: Rows, { first, size }: Omit<PlacedBlock, "name">): number =>
  sum(beta.slice(first, first + size).map((row, i) => row[first + i])) / size;

export function dimensionOf(problem: Pick<BridgeProblem, "target">): number {
  return problem.target.components[0].mean.length;
}

/** Whether it is the paper's model: one leg, independently coupled. */
export const isOneIndependentLeg = (problem: BridgeProblem): boolean =>
  problem.coupling === "independent" && problem.waypoints.length === 0 && problem.source.kind !== "noised";

/** Whether the laws at 0 and T may differ from the problem's source and target. */
export const hasOwnEnds = ({ coupling, source }: BridgeProblem): boolean =>
  coupling === "schrodinger" && source.kind === "mixture";

/** Whether the summed control is known to be the Schrödinger bridge between the ends that it reaches. */
export function isExactBridge(problem: BridgeProblem): boolean {
  if (problem.waypoints.length > 0) return false;
  const isOnePair = stopsOf(problem).every(
    ({ components }) => components.filter(({ weight }) => weight > 0).length === 1,
  );
  return (
    ["point", "noised"].includes(problem.source.kind) ||
    hasOwnEnds(problem) ||
    (problem.coupling === "matched" && isOnePair)
  );
}

/** Where each leg ends: the waypoints, and then the target. */
export function legEndsOf(problem: BridgeProblem): Waypoint[] {
  return [...problem.waypoints, { time: horizonOf(problem.protocol), components: problem.target.components }];
}

/** All that is prescribed: the source, the waypoints and the target. */
export const stopsOf = (problem: BridgeProblem): Waypoint[] => [
  { time: 0, components: atomsOf(problem) },
  ...legEndsOf(problem),
];

/** A time on a waypoint belongs to the leg that starts there; the horizon belongs to the last. */
export const legIndexAt = (problem: BridgeProblem, time: number): number =>
  problem.waypoints.filter((waypoint) => waypoint.time <= time).length;

/** The most components that the end of any leg has. */
export const mostEndings = (problem: BridgeProblem): number =>
  Math.max(...legEndsOf(problem).map(({ components }) => components.length));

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

/** The different classes of the target, in the order in which they first come. */
export const classesOf = ({ target }: Pick<BridgeProblem, "target">): string[] => [
  ...new Set(target.components.flatMap((component) => component.class ?? [])),
];

/**
 * Any source as a list of weighted Gaussians, its atoms. A point or a sample is an atom with zero covariance. A noised
 * source is known only once the problem is solved, so pure noise stands in for it.
 */
export function atomsOf({ source, target }: Pick<BridgeProblem, "source" | "target">): readonly Component[] {
  const d = dimensionOf({ target });
  if (source.kind === "noised") return [{ weight: 1, mean: zeros(d), covariance: scaledIdentityRows(d, 1) }];
  if (source.kind === "mixture") return source.components;
  const points = source.kind === "point" ? [source.position] : source.points;
  const covariance = points[0].map(() => points[0].map(() => 0));
  return points.map((mean) => ({ weight: 1 / points.length, mean, covariance }));
}
