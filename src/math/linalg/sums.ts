/** Sums and arrangements of matrices. All are made of the operations of `Matrix`, so they can be differentiated. */

import { Matrix } from "./matrix.ts";

/** The sum of all entries, as a 1 × 1 matrix. */
export const totalOf = (matrix: Matrix): Matrix => matrix.columnSums().T.columnSums();

/** The Frobenius inner product Σ a_ij b_ij = tr(A Bᵀ), as a 1 × 1 matrix. */
export const innerProduct = (a: Matrix, b: Matrix): Matrix => totalOf(a.hadamard(b));

/** The sum of one or more matrices of the same shape. */
export const sumOf = (matrices: readonly Matrix[]): Matrix => matrices.reduce((total, part) => total.plus(part));

/** A matrix made of `count` copies of `row`. */
export const repeatedRow = (row: Matrix, count: number): Matrix => Matrix.build(count, 1, () => 1).times(row);

/**
 * Concatenates one or more matrices horizontally. On a gradient tape, the two halves of the list are joined
 * recursively, so each of n matrices is copied only log n times.
 */
export function sideBySide(matrices: readonly Matrix[]): Matrix {
  if (matrices.length === 1) return matrices[0];
  if (!matrices.some(({ tape }) => tape)) return Matrix.joined(matrices);
  const half = matrices.length >> 1;
  const left = sideBySide(matrices.slice(0, half));
  const right = sideBySide(matrices.slice(half));
  return Matrix.zeros(left.rows, left.columns + right.columns)
    .plusBlock(0, 0, left)
    .plusBlock(0, left.columns, right);
}

/**
 * Builds one matrix from the columns of all parts, putting column j of a part at index `places[j]`. Together, the
 * places must cover each index from 0 to n − 1 exactly once.
 */
export function arranged(parts: readonly { readonly columns: Matrix; readonly places: readonly number[] }[]): Matrix {
  const places = parts.flatMap((part) => part.places);
  const order = new Array<number>(places.length);
  places.forEach((place, n) => (order[place] = n));
  return sideBySide(parts.map(({ columns }) => columns)).columnsAt(order);
}
