/**
 * The symmetric square root X of a positive definite matrix A, at O(d³). The root is computed on plain numbers. If A is
 * on a gradient tape, the gradient comes from the derivative: for X = V diag(r) Vᵀ, dX = V ((Vᵀ dA V) / (r_i + r_j))
 * Vᵀ, where the division is entry by entry.
 */

import { mapEigenvalues, symmetricSpectrum } from "./eigen.ts";
import { Matrix } from "./matrix.ts";

export function squareRoot(matrix: Matrix): Matrix {
  const root = plainRoot(matrix.detached());
  if (!matrix.tape) return root;
  const { values, vectors } = symmetricSpectrum(root.toRows());
  const V = Matrix.fromColumns(vectors);
  const factors = Matrix.build(V.rows, V.rows, (i, j) => 1 / (values[i] + values[j]));
  return root.plus(V.sandwich(V.T.sandwich(matrix.variation()).hadamard(factors)));
}

/**
 * The square root without a gradient. Up to 2 × 2 it uses a closed form, which is many times faster than an
 * eigendecomposition.
 */
function plainRoot(matrix: Matrix): Matrix {
  if (matrix.rows > 2) return mapEigenvalues(matrix.toRows(), (value) => Math.sqrt(Math.max(value, 0)));
  if (matrix.rows === 1) return Matrix.scalar(Math.sqrt(matrix.value));
  const root = Math.sqrt(Math.max(matrix.at(0, 0) * matrix.at(1, 1) - matrix.at(0, 1) ** 2, 0));
  return matrix.plusIdentity(root).scale(1 / Math.sqrt(matrix.trace() + 2 * root));
}
