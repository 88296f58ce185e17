/**
 * The Cholesky factor, A = L Lᵀ, with a gradient, at O(d³). Its derivative is dL = L · lower(L⁻¹ dA L⁻ᵀ), where `lower`
 * halves the diagonal and drops all above it.
 */

import { Matrix } from "./matrix.ts";

export function choleskyFactor(matrix: Matrix): Matrix {
  const L = matrix.detached().cholesky();
  if (!matrix.tape) return L;
  const lower = Matrix.build(L.rows, L.rows, (i, j) => (Math.sign(i - j) + 1) / 2);
  return L.plus(L.times(L.inverse().sandwich(matrix.variation()).hadamard(lower)));
}
