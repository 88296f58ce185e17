/**
 * The objective: the corridor, obstacles and aims that say how the user wants the cloud to travel. The objective is
 * only used to score a protocol, and exerts no force on the particles. The corridor's midline is the cubic Hermite
 * curve through its knots, and evaluating one point of it costs O(knots).
 *
 * Paper: the midline m(s) and its frame of tangent and normal, in section 6.1 and appendix B.1. Obstacles and aims are
 * not in the paper.
 */

import { fromPrincipalAxes } from "./linalg/principal-axes.ts";
import { minus, scaled, unitVector, weightedSum, zeros, type Rows, type Vector } from "./linalg/vector.ts";
import { intervalAt, type BlockedProblem, type EveryField } from "./model.ts";

export interface Knot {
  readonly time: number;
  readonly position: Vector;
  /**
   * The midline's velocity at this knot. The default is the displacement between the two neighbouring knots divided by
   * their time difference. The first and last knots use their one neighbour and themselves.
   */
  readonly velocity?: Vector;
}

/** A tube in the plane around the cubic Hermite curve through the knots. */
export interface Corridor {
  readonly knots: readonly Knot[];
  /** The standard deviation, along the midline, of the Gaussian kernel that scores the cloud. */
  readonly along: number;
  /** The standard deviation of that Gaussian kernel across the midline. */
  readonly across: number;
  /** The cloud is scored against the corridor only up to this time. */
  readonly until: number;
}

/** A Gaussian kernel that the cloud should avoid. It does not move. */
export interface Obstacle {
  readonly position: Vector;
  readonly covariance: Rows;
  /** The factor that multiplies the obstacle's overlap with the cloud in the loss. */
  readonly weight: number;
  /**
   * The largest fraction of paths that may enter the obstacle. If it is given, learning treats it as a constraint and
   * ignores `weight`.
   */
  readonly risk?: number;
}

/** A path enters an obstacle when it comes within this many of the obstacle's standard deviations of its centre. */
export const OBSTACLE_RADIUS = 2;

/**
 * An obstacle's overlap with the cloud is small once it is averaged over time, so its weight must be large to compete
 * with the corridor's term in the loss.
 */
export const DEFAULT_OBSTACLE_WEIGHT = 60;

/** A plane, given by the indices of two different coordinates, counted from 0. */
export type CoordinatePlane = readonly number[];

/** The rows of the 2 × d matrix that projects a point onto the plane. */
export const axesOf = (plane: CoordinatePlane, dimension: number): Rows => plane.map((j) => unitVector(dimension, j));

export const inPlane = (plane: CoordinatePlane, point: Vector): Vector => plane.map((j) => point[j]);

/** The point, with its two coordinates in the plane replaced by `position`. */
export const movedInPlane = (plane: CoordinatePlane, point: Vector, position: Vector): Vector =>
  point.with(plane[0], position[0]).with(plane[1], position[1]);

export const blockInPlane = (plane: CoordinatePlane, rows: Rows): Rows => plane.map((i) => inPlane(plane, rows[i]));

/**
 * Returns a copy of the symmetric matrix `rows` in which the plane's 2 × 2 block is replaced by `block`, and the
 * entries that couple the plane to the other coordinates are zero.
 */
export const withBlockInPlane = (plane: CoordinatePlane, rows: Rows, block: Rows): Rows =>
  rows.map((row, i) =>
    plane.includes(i)
      ? movedInPlane(plane, zeros(row.length), block[plane.indexOf(i)])
      : movedInPlane(plane, row, [0, 0]),
  );

interface TimedAim {
  /** When the aim applies. The time lies strictly between 0 and the horizon. */
  readonly time: number;
  /** The factor that multiplies this aim's term in the loss. */
  readonly weight: number;
}

/** Asks the cloud to pass through `position` at the aim's time. */
export interface PassAim extends TimedAim {
  readonly kind: "pass";
  readonly position: Vector;
}

/**
 * Asks the cloud's variance to equal `value` at the aim's time. The variance is summed over the named block of
 * coordinates, or over all coordinates if no block is named.
 */
export interface VarianceAim extends TimedAim {
  readonly kind: "variance";
  readonly value: number;
  readonly block?: string;
}

/**
 * Asks the cloud's variance to first reach half of its final value at the aim's time. The variance is summed over the
 * named block of coordinates, or over all coordinates if no block is named.
 */
export interface BranchingAim extends TimedAim {
  readonly kind: "branching";
  readonly block?: string;
}

/**
 * Asks the commitment to equal `value` (by default `COMMITTED`) at the aim's time. Commitment runs from 0 to 1, and
 * measures how much a particle's position reveals about its ending.
 */
export interface CommitmentAim extends TimedAim {
  readonly kind: "commitment";
  readonly value?: number;
}

export type Aim = PassAim | VarianceAim | BranchingAim | CommitmentAim;

/** The commitment time is the first time at which the commitment reaches this value. */
export const COMMITTED = 0.5;

export interface Objective {
  /** The coordinate plane in which the corridor and the obstacles lie. */
  readonly plane: CoordinatePlane;
  readonly corridor?: Corridor;
  readonly obstacles: readonly Obstacle[];
  readonly aims: readonly Aim[];
}

export const EMPTY_OBJECTIVE: EveryField<Objective> = { plane: [0, 1], corridor: undefined, obstacles: [], aims: [] };

/** A problem together with its objective, which is everything needed to compute a loss. */
export interface AimedProblem extends BlockedProblem {
  readonly objective: Objective;
}

export interface MidlinePoint {
  readonly position: number[];
  /** The direction of travel, in radians. */
  readonly angle: number;
  /** The unit normal, which is the unit tangent rotated counter-clockwise by 90°. */
  readonly normal: number[];
}

export function chordVelocity(knots: readonly Knot[], index: number): Vector {
  const previous = knots[Math.max(index - 1, 0)];
  const next = knots[Math.min(index + 1, knots.length - 1)];
  return scaled(minus(next.position, previous.position), 1 / (next.time - previous.time));
}

export function midlineAt({ knots }: Pick<Corridor, "knots">, time: number): MidlinePoint {
  const index = intervalAt(
    knots.map((knot) => knot.time),
    time,
  );
  const from = knots[index];
  const to = knots[index + 1];
  const span = to.time - from.time;
  const s = (time - from.time) / span;
  const chord = minus(to.position, from.position);
  const parts = [
    from.position,
    chord,
    from.velocity ?? chordVelocity(knots, index),
    to.velocity ?? chordVelocity(knots, index + 1),
  ];
  const position = weightedSum(parts, [1, s * s * (3 - 2 * s), span * s * (1 - s) ** 2, span * s * s * (s - 1)]);
  const velocity = weightedSum(parts, [0, (6 * s * (1 - s)) / span, (1 - s) * (1 - 3 * s), s * (3 * s - 2)]);
  // Where the midline's velocity is zero, use the direction of the chord. If that is zero too, the angle is 0.
  const [dx, dy] = velocity.some((value) => value !== 0) ? velocity : chord;
  const angle = Math.atan2(dy, dx);
  return { position, angle, normal: [-Math.sin(angle), Math.cos(angle)] };
}

/** The Gaussian kernel exp(−½ (x − b)ᵀ Ω⁻¹ (x − b)). */
export interface Kernel {
  /** b, the position of the kernel's peak. */
  readonly centre: Vector;
  /** Ω, which sets the kernel's width and orientation. */
  readonly covariance: Rows;
}

/** The corridor's Gaussian kernel at `time`. It is centred on the midline and aligned with the midline's direction. */
export function corridorKernel(corridor: Corridor, time: number): Kernel {
  const { position, angle } = midlineAt(corridor, time);
  const covariance = fromPrincipalAxes({ angle, along: corridor.along ** 2, across: corridor.across ** 2 });
  return { centre: position, covariance };
}

export const statesRisk = ({ objective }: AimedProblem): boolean =>
  objective.obstacles.some(({ risk }) => risk !== undefined);
