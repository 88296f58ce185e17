/**
 * Shrinks a cloud for EM's rounds between two full ones. A point that is near only one component stays wholly with it, and
 * affects both EM and the likelihood only through the mass, mean and covariance of all such points. So they are replaced by
 * 2d points that have those same moments: μ ± √d · (each column of L), for Σ = L Lᵀ.
 */

import { Matrix } from "../linalg/matrix.ts";
import { plus, range, zeros } from "../linalg/vector.ts";
import { allRowsOf, rowsFrom, weightsAt, type Cloud } from "./cloud.ts";
import { gaussianOf, type RowValues } from "./gaussian-sums.ts";

/** A cloud, as its components divide it. */
export interface Division {
  readonly cloud: Cloud;
  /** Per component, the mass that it takes of each point that matters to it. */
  readonly shares: readonly RowValues[];
  /** Per component, the points that could come to matter to it within a few rounds. */
  readonly nearby: readonly Int32Array[];
}

export function condensed({ cloud, shares, nearby }: Division): Division {
  const { dimension, weights } = cloud;
  const claims = new Uint16Array(weights.length);
  for (const rows of nearby) for (let n = 0; n < rows.length; n++) claims[rows[n]]++;
  const isKept = new Uint8Array(weights.length).fill(1);
  const representatives = nearby.map((near) => {
    const rows = near.filter((row) => claims[row] === 1);
    if (rows.length <= 4 * dimension) return [];
    for (const row of rows) isKept[row] = 0;
    const { weight, mean, covariance } = gaussianOf(cloud, { rows, values: weightsAt(cloud, rows) }, zeros(dimension));
    const factor = Matrix.fromRows(covariance).cholesky();
    return range(2 * dimension).map((n) => ({
      point: plus(mean, factor.columnAt(n >> 1), (n % 2 ? 1 : -1) * Math.sqrt(dimension)),
      weight: weight / (2 * dimension),
    }));
  });

  // The stand-ins come first, in rows that are copied from anywhere and then overwritten.
  const added = representatives.flat();
  const kept = allRowsOf(cloud).filter((row) => isKept[row]);
  const small = rowsFrom(cloud, [...zeros(added.length), ...kept]);
  added.forEach(({ point, weight }, n) => {
    small.points.set(point, n * dimension);
    small.weights[n] = weight;
  });
  const places = new Int32Array(weights.length);
  kept.forEach((row, n) => (places[row] = added.length + n));
  let first = 0;
  const own = representatives.map(({ length }) => range(length).map(() => first++));
  const renumbered = (rows: Int32Array, k: number): Int32Array =>
    Int32Array.from([...own[k], ...rows.filter((row) => isKept[row]).map((row) => places[row])]);
  return {
    cloud: small,
    nearby: nearby.map(renumbered),
    shares: shares.map(({ rows, values }, k) => ({
      rows: renumbered(rows, k),
      values: Float64Array.from([...weightsAt(small, own[k]), ...values.filter((_, n) => isKept[rows[n]])]),
    })),
  };
}
