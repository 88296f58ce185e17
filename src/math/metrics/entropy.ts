/**
 * How uncertain a particle's ending is, at many points at once: H(ρ(x)) = −Σ_k ρ_k log ρ_k, in nats. The
 * responsibilities are those of `bridge/density.ts`, written on matrices so that they can be differentiated.
 * A point costs O(d²) per group and O(d) per pair.
 */

import type { MixtureWithEndings } from "../bridge/density.ts";
import { sizeOf, weightRowOf } from "../bridge/mixture.ts";
import { Matrix } from "../linalg/matrix.ts";
import { choleskyFactor } from "../linalg/cholesky.ts";
import { EXP, LOG, RECIPROCAL } from "../linalg/scalar-functions.ts";
import { repeatedRow, sideBySide } from "../linalg/sums.ts";
import { range, type Vector } from "../linalg/vector.ts";

/** The most points × pairs that are held at once. */
const CHUNK = 2 ** 16;

/** The entropy of each column of probabilities, as one row. */
export const columnEntropies = (chances: Matrix): Matrix => chances.hadamard(chances.map(LOG)).columnSums().scale(-1);

export const entropyOf = (chances: Vector): number => columnEntropies(Matrix.column(chances)).value;

/**
 * Returns a function that computes the log of each component's weighted density at some points. Its result has a row
 * per point and a column per component of the group.
 */
function logitsOf(group: MixtureWithEndings[number]): (points: Matrix) => Matrix {
  const L = choleskyFactor(group.covariance);
  // Expanding ‖y − m‖², as below, loses digits far from the origin. So points and means are both measured from the
  // first mean.
  const origin = group.means.detached().column(0).scale(-1);
  const means = L.solve(group.means.outerSum(origin));
  const halfSquares = (columns: Matrix): Matrix => columns.hadamard(columns).columnSums().scale(0.5);
  const levels = weightRowOf(group).map(LOG).minus(halfSquares(means)).outerSum(L.logDeterminant().scale(-1));
  return (points) => {
    const white = L.solve(points.outerSum(origin));
    return means.T.times(white)
      .outerSum(levels.T)
      .minus(repeatedRow(halfSquares(white), means.columns)).T;
  };
}

/** One entropy per column of `points`, as a row. */
export function endingEntropies(marginal: MixtureWithEndings, targetCount: number, points: Matrix): Matrix {
  const groups = marginal.map(logitsOf);
  const endings = marginal.flatMap(({ members, endings = members }) => endings);
  const size = Math.ceil(CHUNK / sizeOf(marginal));
  const chunks = range(Math.ceil(points.columns / size)).map((n) => {
    const chunk = points.block(0, n * size, points.rows, Math.min(size, points.columns - n * size));
    const logits = sideBySide(groups.map((logitsAt) => logitsAt(chunk)));
    const densities = logits.outerSum(rowMaxima(logits).scale(-1)).map(EXP).columnsAddedAt(endings, targetCount).T;
    return columnEntropies(densities.hadamard(repeatedRow(densities.columnSums().map(RECIPROCAL), targetCount)));
  });
  return sideBySide(chunks);
}

/** The maximum of each row. A softmax is unchanged by subtracting these maxima, so they need no gradient. */
function rowMaxima(matrix: Matrix): Matrix {
  const entries = matrix.detached().toList();
  return Matrix.build(matrix.rows, 1, (i) => {
    let top = -Infinity;
    for (let j = 0; j < matrix.columns; j++) top = Math.max(top, entries[i * matrix.columns + j]);
    return top;
  });
}
