/**
 * The noise of an interval is stored either as a 1 × 1 matrix κ, which means κ I, or as a full d × d matrix K. With a
 * full matrix, the dynamics, the control and the effort are
 *
 *     dX = (σ X + u) dt + K^½ dW        u = K p        effort = ½ pᵀ K p
 *
 * The vector p is the costate. With scalar noise the control is κ p, so using K p avoids ever inverting the noise. K
 * may be singular, provided that the drift spreads the noise into every direction. Matrix noise is not in the paper.
 */

import { mapEigenvalues } from "../linalg/eigen.ts";
import { Matrix } from "../linalg/matrix.ts";
import { dot, norm, plus, range, scaled, unitVector, type Rows, type Vector } from "../linalg/vector.ts";

/** The two coefficients of an interval that determine which directions the noise can reach. */
interface Dynamics {
  readonly sigma: Matrix;
  readonly kappa: Matrix;
}

export const isMatrixNoise = (kappa: Matrix): boolean => kappa.rows > 1;

export const hasMatrixNoise = ({ intervals }: { readonly intervals: readonly Dynamics[] }): boolean =>
  intervals.some(({ kappa }) => isMatrixNoise(kappa));

/** Multiplies `other` by the noise, whether that is a scalar or a full matrix. It can be differentiated. */
export const noiseTimes = (kappa: Matrix, other: Matrix): Matrix =>
  isMatrixNoise(kappa) ? kappa.times(other) : other.scaleBy(kappa);

export const noiseMatrixOf = ({ kappa, sigma }: Dynamics): Matrix =>
  isMatrixNoise(kappa) ? kappa : Matrix.identity(sigma.rows).scaleBy(kappa);

/** An eigenvalue smaller than this fraction of the matrix's norm is treated as rounding error, and so as zero. */
const ROUNDING = 1e-13;
const roots = new WeakMap<Matrix, Matrix>();

/** The symmetric square root of the noise. Like `kappa`, it is either 1 × 1 or d × d. */
export function noiseRootOf(kappa: Matrix): Matrix {
  const root = roots.get(kappa) ?? mapNoise(kappa, Math.sqrt);
  roots.set(kappa, root);
  return root;
}

/** Applies `change` to each non-zero eigenvalue of the noise. Zero eigenvalues stay zero. */
export function mapNoise(kappa: Matrix, change: (value: number) => number): Matrix {
  if (!isMatrixNoise(kappa)) return Matrix.scalar(change(kappa.value));
  const least = isSingular(kappa) ? ROUNDING * kappa.norm1() : 0;
  return mapEigenvalues(kappa.toRows(), (value) => (value > least ? change(value) : 0));
}

/**
 * A vector counts as linearly independent of a basis only if its part outside the span of the basis is more than this
 * fraction of its length.
 */
const NEW_DIRECTION = 1e-7;

/** Extends an orthonormal basis by Gram–Schmidt, so that it also spans `vectors`. */
function extended(basis: Rows, vectors: Rows): Vector[] {
  const all = [...basis];
  for (const vector of vectors) {
    const rest = all.reduce((left, unit) => plus(left, unit, -dot(left, unit)), vector);
    if (norm(rest) > NEW_DIRECTION * norm(vector)) all.push(scaled(rest, 1 / norm(rest)));
  }
  return all;
}

export const isSingular = (kappa: Matrix): boolean => extended([], kappa.toRows()).length < kappa.rows;

/**
 * Kalman's controllability test. Returns an orthonormal basis of the directions that the noise cannot reach, either
 * directly or through the drift. The list is empty if every direction can be steered.
 */
export function unsteeredDirections({ kappa, sigma }: Dynamics): Vector[] {
  if (!isMatrixNoise(kappa)) return [];
  const d = sigma.rows;
  let reached = extended([], kappa.toRows());
  for (let n = 0; n < reached.length && reached.length < d; n++) {
    const image = sigma.apply(reached[n]);
    if (norm(image) > ROUNDING * sigma.norm1()) reached = extended(reached, [image]);
  }
  return extended(
    reached,
    range(d).map((j) => unitVector(d, j)),
  ).slice(reached.length);
}
