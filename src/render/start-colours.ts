/**
 * Colours particles by where they started. Each of the source's two principal directions in the plane runs between two
 * hues.
 */

import type { Moments } from "../math/bridge/mixture.ts";
import { Matrix } from "../math/linalg/matrix.ts";
import { principalAxes } from "../math/linalg/principal-axes.ts";
import type { Rows } from "../math/linalg/vector.ts";
import type { Rgb } from "./frame.ts";

/**
 * The first entry is the colour at the source's mean. The other two are added to it along the two principal directions:
 * from green to purple, and from blue to brown.
 */
export const START_COLOURS: readonly Rgb[] = [
  [0.42, 0.42, 0.45],
  [0.3, -0.28, 0.38],
  [0.25, 0.1, -0.2],
];

/**
 * Returns two rows that map a start's offset from the source's mean to coordinates along the source's two principal
 * directions in the plane. Typical starts get coordinates of about ±1.
 */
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

/** The colour of a start, from its two coordinates under `startDirections`. `sprite.wgsl` has the same formula. */
export function startColour(first: number, second: number): number[] {
  const scale = 1 / Math.sqrt(1 + first * first + second * second);
  const [middle, one, other] = START_COLOURS;
  return middle.map((level, i) => level + scale * (first * one[i] + second * other[i]));
}
