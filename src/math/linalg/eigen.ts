/** Eigenvalues and eigenvectors, by ml-matrix, in O(d³). They work on plain rows and cannot be differentiated. */

import { EigenvalueDecomposition } from "ml-matrix";
import { Matrix } from "./matrix.ts";
import { diagonalRows, largest, type Rows } from "./vector.ts";

export interface Spectrum {
  /** The eigenvalues, smallest first. */
  readonly values: number[];
  /** One unit vector per value. */
  readonly vectors: number[][];
}

function decompose(rows: Rows, assumeSymmetric: boolean): EigenvalueDecomposition {
  // The QR iteration never ends on NaN.
  if (!rows.every((row) => row.every(Number.isFinite))) throw new RangeError("A matrix has a non-finite entry.");
  return new EigenvalueDecomposition(rows as number[][], { assumeSymmetric });
}

export function symmetricSpectrum(rows: Rows): Spectrum {
  const { realEigenvalues, eigenvectorMatrix } = decompose(rows, true);
  return { values: realEigenvalues, vectors: eigenvectorMatrix.transpose().to2DArray() };
}

/** The symmetric matrix with the same eigenvectors and changed eigenvalues. */
export function mapEigenvalues(rows: Rows, change: (value: number) => number): Matrix {
  const { values, vectors } = symmetricSpectrum(rows);
  return Matrix.fromColumns(vectors).sandwich(Matrix.fromRows(diagonalRows(values.map(change))));
}

/** Of a positive definite matrix. Up to 2 × 2 it has a closed form, which is many times faster. */
export function squareRoot(matrix: Matrix): Matrix {
  if (matrix.rows > 2) return mapEigenvalues(matrix.toRows(), (value) => Math.sqrt(Math.max(value, 0)));
  if (matrix.rows === 1) return Matrix.scalar(Math.sqrt(matrix.value));
  const root = Math.sqrt(Math.max(matrix.at(0, 0) * matrix.at(1, 1) - matrix.at(0, 1) ** 2, 0));
  return matrix.plusIdentity(root).scale(1 / Math.sqrt(matrix.trace() + 2 * root));
}

/** The largest modulus among the eigenvalues of any square matrix. */
export function spectralRadius(rows: Rows): number {
  const { realEigenvalues, imaginaryEigenvalues } = decompose(rows, false);
  return largest(realEigenvalues.map((real, i) => Math.hypot(real, imaginaryEigenvalues[i])));
}
