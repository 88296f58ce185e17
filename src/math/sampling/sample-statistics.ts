/** Means, variances and quantiles of given points. For N points, a covariance costs O(N d²) and the rest less. */

import type { Moments } from "../bridge/mixture.ts";
import { Matrix } from "../linalg/matrix.ts";
import { minus, range, sum, zeros, type Rows, type Vector } from "../linalg/vector.ts";

export function meanOfRows(rows: Rows): number[] {
  const mean = zeros(rows[0].length);
  for (const row of rows) for (let j = 0; j < mean.length; j++) mean[j] += row[j];
  return mean.map((total) => total / rows.length);
}

/** The unbiased variance of each coordinate, from a flat list of rows. */
export function variancesOf(positions: Float64Array, dimension: number): number[] {
  const count = positions.length / dimension;
  return range(dimension).map((j) => {
    let mean = 0;
    let squares = 0;
    for (let at = j; at < positions.length; at += dimension) mean += positions[at] / count;
    for (let at = j; at < positions.length; at += dimension) squares += (positions[at] - mean) ** 2;
    return squares / Math.max(count - 1, 1);
  });
}

export const totalVariation = (a: Vector, b: Vector): number => sum(minus(a, b).map(Math.abs)) / 2;

export function quantileOf(values: Vector, share: number): number {
  return values.toSorted((a, b) => a - b)[Math.round(share * (values.length - 1))];
}

/** The weighted mean and covariance of the points, without Bessel's correction. The weights are equal by default. */
export function weightedMoments(points: Rows, weights?: Vector): Moments {
  const size = points[0].length;
  const total = weights ? sum(weights) : points.length;
  const mean = zeros(size);
  const second = zeros(size * size);
  points.forEach((point, n) => {
    for (let i = 0; i < size; i++) mean[i] += ((weights?.[n] ?? 1) * point[i]) / total;
  });
  points.forEach((point, n) => {
    for (let i = 0; i < size; i++) {
      const factor = ((weights?.[n] ?? 1) * (point[i] - mean[i])) / total;
      for (let j = 0; j <= i; j++) second[i * size + j] += factor * (point[j] - mean[j]);
    }
  });
  return {
    mean: Matrix.column(mean),
    covariance: Matrix.build(size, size, (i, j) => second[Math.max(i, j) * size + Math.min(i, j)]),
  };
}
