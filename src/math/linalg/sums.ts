/** Sums and arrangements of matrices. All are made of the operations of `Matrix`, so they can be differentiated. */

import { Matrix } from "./matrix.ts";

/** The sum of all entries, as a 1 × 1 matrix. */
export const totalOf = (matrix: Matrix): Matrix => matrix.columnSums().T.columnSums();

/** The sum of the products of like entries, tr(A Bᵀ), as a 1 × 1 matrix. */
export const innerProduct = (a: Matrix, b: Matrix): Matrix => totalOf(a.hadamard(b));

/** Of one or more matrices of the same shape. */
export const sumOf = (matrices: readonly Matrix[]): Matrix => matrices.reduce((total, part) => total.plus(part));

/** One row, `count` times. */
export const repeatedRow = (row: Matrix, count: number): Matrix => Matrix.build(count, 1, () => 1).times(row);

/** The columns of one or more matrices, in order. On a tape they are joined by halves, which copies each log n times. */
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

/** The columns of all parts, each at the place that its part gives for it. The places must be 0 to n − 1. */
export function arranged(parts: readonly { readonly columns: Matrix; readonly places: readonly number[] }[]): Matrix {
  const places = parts.flatMap((part) => part.places);
  const order = new Array<number>(places.length);
  places.forEach((place, n) => (order[place] = n));
  return sideBySide(parts.map(({ columns }) => columns)).columnsAt(order);
}
