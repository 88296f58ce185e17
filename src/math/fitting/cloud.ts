/**
 * Weighted points stored in one flat array, as the mixture fit reads them, and functions that select subsets of them.
 */

import { range } from "../linalg/vector.ts";
import { uniformPair } from "../sampling/noise.ts";

export interface Cloud {
  readonly dimension: number;
  /**
   * One row of coordinates per point. Do not change them after `gaussian-sums.ts` has read them, because it keeps a
   * copy in WebAssembly memory.
   */
  readonly points: Float64Array;
  /** How many points each row counts for. */
  readonly weights: Float64Array;
}

export function totalOf(values: Float64Array): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

export function allRowsOf({ weights }: Cloud): Int32Array {
  const rows = new Int32Array(weights.length);
  for (let i = 0; i < rows.length; i++) rows[i] = i;
  return rows;
}

export function weightsAt({ weights }: Cloud, rows: ArrayLike<number>): Float64Array {
  const taken = new Float64Array(rows.length);
  for (let n = 0; n < rows.length; n++) taken[n] = weights[rows[n]];
  return taken;
}

export function rowsFrom(cloud: Cloud, rows: ArrayLike<number>, weights?: Float64Array): Cloud {
  const { dimension } = cloud;
  const points = new Float64Array(rows.length * dimension);
  for (let n = 0; n < rows.length; n++)
    for (let j = 0; j < dimension; j++) points[n * dimension + j] = cloud.points[rows[n] * dimension + j];
  return { dimension, points, weights: weights ?? weightsAt(cloud, rows) };
}

/**
 * Returns the whole cloud if it has at most `most` points. Otherwise it divides the rows into `most` equal ranges, and
 * takes one random point from each.
 */
export function subsetOf(cloud: Cloud, most: number, seed: number): Cloud {
  const total = cloud.weights.length;
  if (total <= most) return cloud;
  const rows = range(most).map((i) => {
    const [from, to] = [i, i + 1].map((edge) => Math.floor((edge * total) / most));
    return from + Math.floor(uniformPair(seed, i, 0)[1] * (to - from));
  });
  return rowsFrom(cloud, rows);
}

/** Merges equal points into one point, whose weight is the sum of their weights. */
export function withoutRepeats(cloud: Cloud): Cloud {
  const { dimension, points } = cloud;
  const compare = (a: number, b: number): number => {
    let difference = 0;
    for (let j = 0; j < dimension && difference === 0; j++)
      difference = points[a * dimension + j] - points[b * dimension + j];
    return difference;
  };
  const rows: number[] = [];
  const weights: number[] = [];
  for (const row of range(cloud.weights.length).sort(compare)) {
    if (rows.length > 0 && compare(rows[rows.length - 1], row) === 0) weights[rows.length - 1] += cloud.weights[row];
    else weights[rows.push(row) - 1] = cloud.weights[row];
  }
  return rowsFrom(cloud, rows, Float64Array.from(weights));
}

/** The squared distance between a row of one flat list and a row of another. */
export function rowDistance(a: Float64Array, rowA: number, b: Float64Array, rowB: number, dimension: number): number {
  let total = 0;
  for (let j = 0, i = rowA * dimension, k = rowB * dimension; j < dimension; j++) {
    const offset = a[i++] - b[k++];
    total += offset * offset;
  }
  return total;
}
