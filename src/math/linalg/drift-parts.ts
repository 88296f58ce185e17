/** Splits a 2 × 2 drift matrix σ into a rotation, a contraction and two shears, which people can edit one by one. */

import type { Rows } from "./vector.ts";

/** Any 2 × 2 drift matrix, as the rates of four simple flows. */
export interface DriftParts {
  /** The rate of counter-clockwise rotation about the origin, in radians per unit of time. */
  readonly rotation: number;
  /** The rate of contraction toward the origin. */
  readonly contraction: number;
  /** The rate of the flow that stretches the first axis and squeezes the second. */
  readonly axialShear: number;
  /** The rate of the flow that stretches the diagonal y = x and squeezes the diagonal y = −x. */
  readonly diagonalShear: number;
}

export function driftParts([[a, b], [c, d]]: Rows): DriftParts {
  return { rotation: (c - b) / 2, contraction: 0 - (a + d) / 2, axialShear: (a - d) / 2, diagonalShear: (b + c) / 2 };
}

export function fromDriftParts({ rotation, contraction, axialShear, diagonalShear }: DriftParts): number[][] {
  return [
    [axialShear - contraction, diagonalShear - rotation],
    [diagonalShear + rotation, 0 - axialShear - contraction],
  ];
}
