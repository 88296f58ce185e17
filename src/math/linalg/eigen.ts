/** Eigenvalues and eigenvectors, by ml-matrix, in O(d³). They work on plain rows and cannot be differentiated. */

import { EigenvalueDecomposition } from "ml-matrix";
import { Matrix } from "./matrix.ts";
import { NotFiniteError } from "./not-finite.ts";
import { diagonalRows, largest, type Rows } from "./vector.ts";

export interface Spectrum {
  /** The eigenvalues, smallest first. */
  readonly values: number[];
  /** One unit eigenvector per eigenvalue, in the same order. */
  readonly vectors: number[][];
}

function decompose(rows: Rows, assumeSymmetric: boolean): EigenvalueDecomposition {
  // The QR iteration would loop forever on NaN.
  if (!rows.every((row) => row.every(Number.isFinite))) throw new NotFiniteError("A matrix has a non-finite entry.");
  return new EigenvalueDecomposition(rows as number[][], { assumeSymmetric });
}

export function symmetricSpectrum(rows: Rows): Spectrum {
  const { realEigenvalues, eigenvectorMatrix } = decompose(rows, true);
  return { values: realEigenvalues, vectors: eigenvectorMatrix.transpose().to2DArray() };
}

/** Applies `change` to each eigenvalue of a symmetric matrix, and keeps the eigenvectors. */
export function mapEigenvalues(rows: Rows, change: (value: number) => number): Matrix {
  const { values, vectors } = symmetricSpectrum(rows);
  return Matrix.fromColumns(vectors).sandwich(Matrix.fromRows(diagonalRows(values.map(change))));
}

/** The largest modulus among the eigenvalues of any square matrix. */
export function spectralRadius(rows: Rows): number {
  const { realEigenvalues, imaginaryEigenvalues } = decompose(rows, false);
  return largest(realEigenvalues.map((real, i) => Math.hypot(real, imaginaryEigenvalues[i])));
}
