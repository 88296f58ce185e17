/**
 * The two inner loops of EM, each O(d²) per point: a Gaussian's log-density at many points, and the moments of many points.
 * Both keep a block of two by four sums in registers, so that each number that is loaded serves several products.
 */

import { logNormaliser } from "../bridge/density.ts";
import { Matrix } from "../linalg/matrix.ts";
import { range, type Vector } from "../linalg/vector.ts";
import type { Component } from "../model.ts";
import { totalOf, type Cloud } from "./cloud.ts";

/** Rows of a cloud, each with a number. */
export interface RowValues {
  readonly rows: Int32Array;
  readonly values: Float64Array;
}

/** log (weight · density) at the given rows. With Σ = L Lᵀ, it solves L y = x − μ in the tile, and sums y². */
// prettier-ignore
export function logDensitiesAt(cloud: Cloud, rows: Int32Array, { weight, mean, covariance }: Component): Float64Array {
  const { dimension, points } = cloud;
  // An odd dimension is padded with a coordinate that is always zero.
  const size = dimension + (dimension % 2);
  const matrix = Matrix.fromRows(covariance);
  const factor = matrix.cholesky();
  const [lower, inverses] = [new Float64Array(size * size), new Float64Array(size)];
  for (let i = 0; i < dimension; i++) {
    inverses[i] = 1 / factor.at(i, i);
    for (let j = 0; j < i; j++) lower[i * size + j] = factor.at(i, j);
  }
  const peak = Math.log(weight) + logNormaliser(matrix);
  const [centre, out] = [Float64Array.from(mean), new Float64Array(rows.length + 3)];
  // Four points at once. Coordinate j of the p-th is at 4 j + p.
  const tile = new Float64Array(4 * size);

  for (let n = 0; n < rows.length; n += 4) {
    for (let lane = 0; lane < 4 && n + lane < rows.length; lane++)
      for (let j = 0, at = rows[n + lane] * dimension; j < dimension; j++) tile[4 * j + lane] = points[at++] - centre[j];
    let q0 = 0, q1 = 0, q2 = 0, q3 = 0;
    for (let i = 0, end = 0; i < size; i += 2, end += 8) {
      let a0 = tile[end], a1 = tile[end + 1], a2 = tile[end + 2], a3 = tile[end + 3];
      let b0 = tile[end + 4], b1 = tile[end + 5], b2 = tile[end + 6], b3 = tile[end + 7];
      for (let at = i * size, t = 0; t < end; at++, t += 4) {
        const u = lower[at], v = lower[at + size];
        const y0 = tile[t], y1 = tile[t + 1], y2 = tile[t + 2], y3 = tile[t + 3];
        a0 -= u * y0; a1 -= u * y1; a2 -= u * y2; a3 -= u * y3;
        b0 -= v * y0; b1 -= v * y1; b2 -= v * y2; b3 -= v * y3;
      }
      const first = inverses[i], second = inverses[i + 1], between = lower[(i + 1) * size + i];
      tile[end] = a0 *= first; tile[end + 4] = b0 = (b0 - between * a0) * second;
      tile[end + 1] = a1 *= first; tile[end + 5] = b1 = (b1 - between * a1) * second;
      tile[end + 2] = a2 *= first; tile[end + 6] = b2 = (b2 - between * a2) * second;
      tile[end + 3] = a3 *= first; tile[end + 7] = b3 = (b3 - between * a3) * second;
      q0 += a0 * a0 + b0 * b0; q1 += a1 * a1 + b1 * b1; q2 += a2 * a2 + b2 * b2; q3 += a3 * a3 + b3 * b3;
    }
    out[n] = peak - q0 / 2; out[n + 1] = peak - q1 / 2; out[n + 2] = peak - q2 / 2; out[n + 3] = peak - q3 / 2;
  }
  return out.subarray(0, rows.length);
}

/** This share of each variance is added to it, so that a covariance stays positive definite in float64 at any scale. */
const CONDITIONING = 1e-10;

/** The points of one batch, in `gaussianOf`. Few enough that they stay in the fastest cache. */
const BATCH = 48;

/** The Gaussian with the moments of these rows under these masses, plus `ridge` on its diagonal. Its weight is their total mass. */
export function gaussianOf(cloud: Cloud, { rows, values: masses }: RowValues, ridge: Vector): Component {
  const { dimension, points } = cloud;
  // Rounded up to a multiple of four. As the result of bit operations, V8 keeps it and every index made from it an integer.
  const size = (dimension + 3) & ~3;
  const mass = totalOf(masses);
  const mean = new Float64Array(dimension);
  for (let n = 0; n < rows.length; n++)
    for (let j = 0, at = rows[n] * dimension; j < dimension; j++) mean[j] += masses[n] * points[at++];
  for (let j = 0; j < dimension; j++) mean[j] /= mass;

  const batch = new Float64Array(BATCH * size);
  const scatter = new Float64Array(size * size);
  for (let first = 0; first < rows.length; first += BATCH) {
    const count = Math.min(BATCH, rows.length - first);
    for (let n = 0; n < count; n++) {
      const factor = Math.sqrt(masses[first + n]);
      for (let j = 0, at = rows[first + n] * dimension; j < dimension; j++)
        batch[n * size + j] = factor * (points[at++] - mean[j]);
    }
    addProducts(scatter, batch, count, dimension, size);
  }
  const entry = (i: number, j: number): number => scatter[Math.max(i, j) * size + Math.min(i, j)] / mass;
  const covariance = range(dimension).map((i, _, all) =>
    all.map((j) => (i === j ? entry(i, i) * (1 + CONDITIONING) + ridge[i] : entry(i, j))),
  );
  return { weight: mass, mean: Array.from(mean), covariance };
}

/** Adds Σ x xᵀ over the batch's points to the lower triangle of `scatter`, in blocks of two rows by four columns. */
// prettier-ignore
function addProducts(scatter: Float64Array, batch: Float64Array, count: number, dimension: number, size: number): void {
  for (let i = 0; i < dimension; i += 2) {
    for (let j = 0; j <= i; j += 4) {
      let a0 = 0, a1 = 0, a2 = 0, a3 = 0, b0 = 0, b1 = 0, b2 = 0, b3 = 0;
      for (let row = i, column = j, end = count * size; row < end; row += size, column += size) {
        const u = batch[row], v = batch[row + 1];
        const x0 = batch[column], x1 = batch[column + 1], x2 = batch[column + 2], x3 = batch[column + 3];
        a0 += u * x0; a1 += u * x1; a2 += u * x2; a3 += u * x3;
        b0 += v * x0; b1 += v * x1; b2 += v * x2; b3 += v * x3;
      }
      const at = i * size + j, below = at + size;
      scatter[at] += a0; scatter[at + 1] += a1; scatter[at + 2] += a2; scatter[at + 3] += a3;
      scatter[below] += b0; scatter[below + 1] += b1; scatter[below + 2] += b2; scatter[below + 3] += b3;
    }
  }
}
