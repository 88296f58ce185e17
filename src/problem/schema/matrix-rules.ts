import { mapEigenvalues, symmetricSpectrum } from "../../math/linalg/eigen.ts";
import { Matrix } from "../../math/linalg/matrix.ts";
import { largest, scaledIdentityRows, type Rows } from "../../math/linalg/vector.ts";
import { brief } from "../input-error.ts";

/** Why a symmetric matrix is not valid. `cause` continues a sentence that begins with the matrix's name. */
export interface MatrixFault {
  readonly cause: string;
  readonly remedy: string;
  /** The closest matrix that is valid. */
  readonly nearest: number[][];
  /** Whether rounding to float32 explains the fault. */
  readonly fromRounding: boolean;
}

export type MatrixRule = (rows: Rows) => MatrixFault | null;

/** A relative error this small can come from rounding to float32. */
const SINGLE_ROUNDING = 1e-6;
/** The rounding error of a computed eigenvalue, relative to the largest eigenvalue. */
const DOUBLE_ROUNDING = 1e-13;

/** The indices [i, j] of the first entry that differs from entry [j, i] by more than float32 rounding. */
export function findAsymmetry(rows: Rows): [number, number] | null {
  for (let i = 0; i < rows.length; i++) {
    for (let j = i + 1; j < rows.length; j++) {
      const size = Math.max(Math.abs(rows[i][j]), Math.sqrt(Math.abs(rows[i][i] * rows[j][j])));
      if (Math.abs(rows[i][j] - rows[j][i]) > SINGLE_ROUNDING * size) return [i, j];
    }
  }
  return null;
}

/**
 * Tests the Cholesky pivots instead of the eigenvalues, so that a matrix whose coordinates have very different scales
 * still passes.
 */
function isPositiveDefinite(rows: Rows): boolean {
  const factor = Matrix.fromRows(rows).cholesky();
  return rows.every((row, i) => factor.at(i, i) ** 2 > Math.max(DOUBLE_ROUNDING * row[i], 1e-100));
}

export const stiffnessFault: MatrixRule = (rows) => {
  // Try the quick test first: a Cholesky factorisation is ten times faster than finding the eigenvalues.
  if (isPositiveDefinite(rows)) return null;
  const { values } = symmetricSpectrum(rows);
  const size = largest(values.map(Math.abs));
  if (values[0] >= -DOUBLE_ROUNDING * size) return null;
  return {
    cause: `has a negative eigenvalue (${brief(values[0])}), so it would push instead of pull`,
    remedy: "Increase the diagonal entries, or make the other entries smaller",
    nearest: mapEigenvalues(rows, (value) => Math.max(value, 0)).toRows(),
    fromRounding: values[0] >= (-SINGLE_ROUNDING / 8) * size && rows.every((row, i) => row[i] > 0),
  };
};

export const noiseFault: MatrixRule = (rows) => {
  if (rows.every((row) => row.every((entry) => entry === 0))) {
    const nearest = scaledIdentityRows(rows.length, 1);
    return {
      cause: "is zero, so nothing can be steered",
      remedy: "Give at least one direction a positive noise",
      nearest,
      fromRounding: false,
    };
  }
  const fault = stiffnessFault(rows);
  return (
    fault && {
      ...fault,
      cause: `has a negative eigenvalue (${brief(symmetricSpectrum(rows).values[0])}), which no variance can have`,
    }
  );
};

export const covarianceFault: MatrixRule = (rows) => {
  if (isPositiveDefinite(rows)) return null;
  const { values } = symmetricSpectrum(rows);
  const floor = 1e-3 * (largest(values.map(Math.abs)) || 1);
  return {
    cause: `is not positive definite (its smallest eigenvalue is ${brief(values[0])})`,
    remedy: "Give every direction some variance, for example by adding a small number to the diagonal",
    nearest: mapEigenvalues(rows, (value) => Math.max(value, floor)).toRows(),
    fromRounding: false,
  };
};
