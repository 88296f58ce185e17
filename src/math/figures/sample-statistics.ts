import { range, zeros } from "../linalg/vector.ts";
import type { Rows, Vector } from "../model.ts";

export function meanOfRows(rows: Rows): number[] {
  const mean = zeros(rows[0].length);
  for (const row of rows) for (let j = 0; j < mean.length; j++) mean[j] += row[j];
  return mean.map((total) => total / rows.length);
}

/** The unbiased variance of each coordinate, from a flat list of rows. */
export function variancesOf(positions: Float64Array, dimension: number): number[] {
  const count = positions.length / dimension;
  return range(dimension).map((j) => {
    let [mean, squares] = [0, 0];
    for (let at = j; at < positions.length; at += dimension) mean += positions[at] / count;
    for (let at = j; at < positions.length; at += dimension) squares += (positions[at] - mean) ** 2;
    return squares / Math.max(count - 1, 1);
  });
}

export function quantileOf(values: Vector, share: number): number {
  return values.toSorted((a, b) => a - b)[Math.round(share * (values.length - 1))];
}
