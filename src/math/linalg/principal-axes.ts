/** A symmetric 2 × 2 matrix as an ellipse and back, in closed form: Q(angle) diag(along, across) Q(angle)ᵀ. */

import type { Rows } from "./vector.ts";

/** A symmetric 2 × 2 matrix as a direction and its two eigenvalues. */
export interface PrincipalAxes {
  /** Radians, counter-clockwise from the first coordinate axis. */
  readonly angle: number;
  /** The eigenvalue in that direction. */
  readonly along: number;
  /** The eigenvalue a quarter turn from it. */
  readonly across: number;
}

/**
 * Four directions describe the same matrix; this takes the one nearest to `near`, so that a handle stays on its axis
 * while the eigenvalues cross. An isotropic matrix has no direction of its own and gets `near` itself.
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
  // cos(π/2) is 6·10⁻¹⁷ in floating point, which would litter a diagonal matrix.
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)].map((value) => (Math.abs(value) < 1e-15 ? 0 : value));
  const excess = along - across;
  const mixed = excess * cos * sin + 0;
  return [
    [sin === 0 ? along : across + excess * cos * cos, mixed],
    [mixed, cos === 0 ? along : across + excess * sin * sin],
  ];
}
