/** Colours particles by where they began: the two widest directions of the source each run between two hues. */

import type { Moments } from "../math/bridge/mixture.ts";
import { Matrix } from "../math/linalg/matrix.ts";
import { principalAxes } from "../math/linalg/principal-axes.ts";
import type { Rows } from "../math/linalg/vector.ts";
import type { Rgb } from "./frame.ts";

/** The colour of the source's mean, then what is added at the far end of each direction: green to purple, and blue to brown. */
export const START_COLOURS: readonly Rgb[] = [
  [0.42, 0.42, 0.45],
  [0.3, -0.28, 0.38],
  [0.25, 0.1, -0.2],
];

/** Two rows that take a start, less the source's mean, to about ±1 along the source's two directions in the plane. */
export function startDirections({ covariance }: Moments, axes: Rows): Matrix {
  const plane = Matrix.fromRows(axes);
  const seen = plane.sandwich(covariance).toRows();
  const [[across, mixed], [, up]] = seen;
  const { angle, along } = principalAxes(seen, Math.atan2(2 * mixed, across - up) / 2);
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)].map((value) =>
    along > 0 ? (1.5 * value) / Math.sqrt(along) : 0,
  );
  return Matrix.fromRows([
    [cos, sin],
    [-sin, cos],
  ]).times(plane);
}

/** `sprite.wgsl` has the same formula. */
export function startColour(first: number, second: number): number[] {
  const scale = 1 / Math.sqrt(1 + first * first + second * second);
  const [middle, one, other] = START_COLOURS;
  return middle.map((level, i) => level + scale * (first * one[i] + second * other[i]));
}
