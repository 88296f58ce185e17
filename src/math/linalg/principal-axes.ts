/**
 * Converts between a symmetric 2 × 2 matrix and the axes of its ellipse, in closed form. With Q(angle) a rotation, the
 * matrix is Q(angle) diag(along, across) Q(angle)ᵀ.
 */

import type { Rows } from "./vector.ts";

/** A symmetric 2 × 2 matrix as a direction and its two eigenvalues. */
export interface PrincipalAxes {
  /** The direction of the first eigenvector, in radians counter-clockwise from the first coordinate axis. */
  readonly angle: number;
  /** The eigenvalue in the direction `angle`. */
  readonly along: number;
  /** The eigenvalue in the direction perpendicular to `angle`. */
  readonly across: number;
}

/**
 * Finds the principal axes of a symmetric 2 × 2 matrix. Four angles, 90° apart, describe the same matrix. This returns
 * the angle closest to `near`, so that a drag handle stays on its axis when one eigenvalue overtakes the other. A
 * multiple of the identity has no preferred direction, and gets the angle `near`.
 */
export function principalAxes([[a, b], [, d]]: Rows, near = 0): PrincipalAxes {
  const mean = (a + d) / 2;
  const radius = Math.hypot((a - d) / 2, b);
  if (radius <= 1e-12 * Math.abs(mean)) return { angle: near, along: mean, across: mean };
  const major = Math.atan2(b, (a - d) / 2) / 2;
  const quarterTurns = Math.round((near - major) / (Math.PI / 2));
  const excess = quarterTurns % 2 === 0 ? radius : -radius;
  return { angle: major + (quarterTurns * Math.PI) / 2, along: mean + excess, across: mean - excess };
}

export function fromPrincipalAxes({ angle, along, across }: PrincipalAxes): number[][] {
  // Round tiny values to 0. In floating point cos(π/2) is 6·10⁻¹⁷, which would put tiny off-diagonal entries into a
  // diagonal matrix.
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)].map((value) => (Math.abs(value) < 1e-15 ? 0 : value));
  const excess = along - across;
  const mixed = excess * cos * sin + 0;
  return [
    [sin === 0 ? along : across + excess * cos * cos, mixed],
    [mixed, cos === 0 ? along : across + excess * sin * sin],
  ];
}
