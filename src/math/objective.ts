/**
 * The objective: where a user wants the cloud to go on its way, in the plane. It scores a protocol and exerts no force.
 * The corridor's midline is the cubic Hermite curve through its knots, and a point on it costs O(knots).
 *
 * Paper: the midline m(s) and its frame of tangent and normal, in section 6.1 and appendix B.1. Obstacles are our own.
 */

import { minus, scaled, weightedSum, type Rows, type Vector } from "./linalg/vector.ts";
import { intervalAt } from "./model.ts";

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
}

export interface Objective {
  readonly corridor?: Corridor;
  readonly obstacles?: readonly Obstacle[];
}

export interface MidlinePoint {
  readonly position: number[];
  /** The direction of travel, in radians. */
  readonly angle: number;
  /** The unit tangent turned a quarter counter-clockwise. */
  readonly normal: number[];
}

export function chordVelocity(knots: readonly Knot[], index: number): Vector {
  const [previous, next] = [knots[Math.max(index - 1, 0)], knots[Math.min(index + 1, knots.length - 1)]];
  return scaled(minus(next.position, previous.position), 1 / (next.time - previous.time));
}

export function midlineAt({ knots }: Pick<Corridor, "knots">, time: number): MidlinePoint {
  const index = intervalAt(
    knots.map((knot) => knot.time),
    time,
  );
  const [from, to] = [knots[index], knots[index + 1]];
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
