/**
 * The objective: what a user wants of the cloud on its way. It scores a protocol and exerts no force.
 * The corridor's midline is the cubic Hermite curve through its knots, and a point on it costs O(knots).
 *
 * Paper: the midline m(s) and its frame of tangent and normal, in section 6.1 and appendix B.1. Obstacles and
 * aims are our own.
 */

import { fromPrincipalAxes } from "./linalg/principal-axes.ts";
import { minus, scaled, unitVector, weightedSum, zeros, type Rows, type Vector } from "./linalg/vector.ts";
import { intervalAt, type BlockedProblem, type EveryField } from "./model.ts";

export interface Knot {
  readonly time: number;
  readonly position: Vector;
  /** Defaults to the chord between the neighbouring knots over their time difference, one-sided at the ends. */
  readonly velocity?: Vector;
}

/** A tube in the plane around the cubic Hermite curve through the knots. */
export interface Corridor {
  readonly knots: readonly Knot[];
  /** The standard deviation, along the midline, of the Gaussian kernel that scores the cloud. */
  readonly along: number;
  /** The same across the midline. */
  readonly across: number;
  /** The corridor counts up to this time. */
  readonly until: number;
}

/** A Gaussian kernel that the cloud should avoid. It does not move. */
export interface Obstacle {
  readonly position: Vector;
  readonly covariance: Rows;
  /** What its overlap with the cloud is multiplied by in the loss. */
  readonly weight: number;
  /** The greatest share of paths that may enter it. If this is given, learning meets it, and does not use the weight. */
  readonly risk?: number;
}

/** A path enters an obstacle when it comes within this many of its standard deviations. */
export const OBSTACLE_RADIUS = 2;

/** An overlap averaged over time is small, so it takes a large weight to rival the corridor's. */
export const DEFAULT_OBSTACLE_WEIGHT = 60;

/** The numbers of two different coordinates, counted from 0. */
export type CoordinatePlane = readonly number[];

/** The two rows that take a point into the plane. */
export const axesOf = (plane: CoordinatePlane, dimension: number): Rows => plane.map((j) => unitVector(dimension, j));

export const inPlane = (plane: CoordinatePlane, point: Vector): Vector => plane.map((j) => point[j]);

/** The point, with its two coordinates in the plane replaced by `position`. */
export const movedInPlane = (plane: CoordinatePlane, point: Vector, position: Vector): Vector =>
  point.with(plane[0], position[0]).with(plane[1], position[1]);

export const blockInPlane = (plane: CoordinatePlane, rows: Rows): Rows => plane.map((i) => inPlane(plane, rows[i]));

/** The symmetric matrix, with `block` in the plane, and with nothing that ties the plane to the other coordinates. */
export const withBlockInPlane = (plane: CoordinatePlane, rows: Rows, block: Rows): Rows =>
  rows.map((row, i) =>
    plane.includes(i)
      ? movedInPlane(plane, zeros(row.length), block[plane.indexOf(i)])
      : movedInPlane(plane, row, [0, 0]),
  );

interface TimedAim {
  /** Strictly between 0 and the horizon. */
  readonly time: number;
  /** What its term is multiplied by in the loss. */
  readonly weight: number;
}

/** The cloud should be at this point. */
export interface PassAim extends TimedAim {
  readonly kind: "pass";
  readonly position: Vector;
}

/** The cloud's variance, summed over the named block or else over all coordinates, should have this value. */
export interface VarianceAim extends TimedAim {
  readonly kind: "variance";
  readonly value: number;
  readonly block?: string;
}

/** That sum should first reach half of its final value at this time. */
export interface BranchingAim extends TimedAim {
  readonly kind: "branching";
  readonly block?: string;
}

/** Commitment should have this value, by default `COMMITTED`. */
export interface CommitmentAim extends TimedAim {
  readonly kind: "commitment";
  readonly value?: number;
}

export type Aim = PassAim | VarianceAim | BranchingAim | CommitmentAim;

/** The commitment time is when commitment first reaches this. */
export const COMMITTED = 0.5;

export interface Objective {
  /** Where the corridor and the obstacles lie. */
  readonly plane: CoordinatePlane;
  readonly corridor?: Corridor;
  readonly obstacles: readonly Obstacle[];
  readonly aims: readonly Aim[];
}

export const EMPTY_OBJECTIVE: EveryField<Objective> = { plane: [0, 1], corridor: undefined, obstacles: [], aims: [] };

/** A problem, with all that a loss measures it against. */
export interface AimedProblem extends BlockedProblem {
  readonly objective: Objective;
}

export interface MidlinePoint {
  readonly position: number[];
  /** The direction of travel, in radians. */
  readonly angle: number;
  /** The unit tangent turned a quarter counter-clockwise. */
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
  // Where the midline stands still, the chord gives the direction, or else the first axis.
  const [dx, dy] = velocity.some((value) => value !== 0) ? velocity : chord;
  const angle = Math.atan2(dy, dx);
  return { position, angle, normal: [-Math.sin(angle), Math.cos(angle)] };
}

/** exp(−½ (x − b)ᵀ Ω⁻¹ (x − b)) */
export interface Kernel {
  /** b */
  readonly centre: Vector;
  /** Ω */
  readonly covariance: Rows;
}

/** Centred on the midline at this time, and turned along it. */
export function corridorKernel(corridor: Corridor, time: number): Kernel {
  const { position, angle } = midlineAt(corridor, time);
  const covariance = fromPrincipalAxes({ angle, along: corridor.along ** 2, across: corridor.across ** 2 });
  return { centre: position, covariance };
}
