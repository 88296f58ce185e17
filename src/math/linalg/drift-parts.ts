/** Splits a 2 × 2 drift matrix σ into a rotation, a contraction and two shears, which people can edit one by one. */

import type { Rows } from "./vector.ts";

/** Any 2 × 2 drift matrix, as the rates of four simple flows. */
export interface DriftParts {
  /** Counter-clockwise about the origin, in radians per unit of time. */
  readonly rotation: number;
  /** Toward the origin. */
  readonly contraction: number;
  /** Stretches the first axis and squeezes the second. */
  readonly axialShear: number;
  /** Stretches the rising diagonal and squeezes the falling one. */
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
