/**
 * Shrinks a cloud to speed up the EM rounds between two full rounds. A point that is near only one component belongs
 * entirely to that component. Such points affect EM and the likelihood only through their total mass, mean and
 * covariance. So each component's own points are replaced by 2d points with the same moments: μ ± √d · (each column of
 * L), where Σ = L Lᵀ.
 */

import { Matrix } from "../linalg/matrix.ts";
import { plus, range, zeros } from "../linalg/vector.ts";
import { allRowsOf, rowsFrom, weightsAt, type Cloud } from "./cloud.ts";
import { gaussianOf, type RowValues } from "./gaussian-sums.ts";

/** A cloud, and how its points are divided among the components of a mixture. */
export interface Division {
  readonly cloud: Cloud;
  /**
   * For each component, the points for which its responsibility is not negligible, and the mass that it takes of each.
   */
  readonly shares: readonly RowValues[];
  /** For each component, the points for which its responsibility could become significant within a few rounds. */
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

  // The replacement points take the first rows. Those rows are created as copies of row 0, and then overwritten.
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
