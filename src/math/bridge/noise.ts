/**
 * The noise of an interval, which is a 1 × 1 matrix κ that stands for κ I, or a whole matrix K. With K the equation is
 *
 *     dX = (σ X + u) dt + K^½ dW        u = K p        effort = ½ pᵀ K p
 *
 * The costate p is what κ multiplies in the scalar formulas, so nothing divides by the noise. K may be singular if the drift
 * carries the noise into every direction. It is not in the paper.
 */

import { mapEigenvalues } from "../linalg/eigen.ts";
import { Matrix } from "../linalg/matrix.ts";
import { dot, norm, plus, range, scaled, unitVector, type Rows, type Vector } from "../linalg/vector.ts";

/** The coefficients of an interval that say where its noise goes. */
interface Dynamics {
  readonly sigma: Matrix;
  readonly kappa: Matrix;
}

export const isMatrixNoise = (kappa: Matrix): boolean => kappa.rows > 1;

export const hasMatrixNoise = ({ intervals }: { readonly intervals: readonly Dynamics[] }): boolean =>
  intervals.some(({ kappa }) => isMatrixNoise(kappa));

/** K · other. It can be differentiated. */
export const noiseTimes = (kappa: Matrix, other: Matrix): Matrix =>
  isMatrixNoise(kappa) ? kappa.times(other) : other.scaleBy(kappa);

export const noiseMatrixOf = ({ kappa, sigma }: Dynamics): Matrix =>
  isMatrixNoise(kappa) ? kappa : Matrix.identity(sigma.rows).scaleBy(kappa);

/** An eigenvalue below this share of the norm is zero but for rounding. */
const ROUNDING = 1e-13;
const roots = new WeakMap<Matrix, Matrix>();

/** The symmetric root, in the shape of `kappa`. */
export function noiseRootOf(kappa: Matrix): Matrix {
  const root = roots.get(kappa) ?? mapNoise(kappa, Math.sqrt);
  roots.set(kappa, root);
  return root;
}

/** Changes each eigenvalue that is not zero. */
export function mapNoise(kappa: Matrix, change: (value: number) => number): Matrix {
  if (!isMatrixNoise(kappa)) return Matrix.scalar(change(kappa.value));
  const least = isSingular(kappa) ? ROUNDING * kappa.norm1() : 0;
  return mapEigenvalues(kappa.toRows(), (value) => (value > least ? change(value) : 0));
}

/** A vector adds a direction only if at least this share of its length lies outside the directions so far. */
const NEW_DIRECTION = 1e-7;

/** Adds to an orthonormal basis the part of each vector that the basis lacks. */
function extended(basis: Rows, vectors: Rows): Vector[] {
  const all = [...basis];
  for (const vector of vectors) {
    const rest = all.reduce((left, unit) => plus(left, unit, -dot(left, unit)), vector);
    if (norm(rest) > NEW_DIRECTION * norm(vector)) all.push(scaled(rest, 1 / norm(rest)));
  }
  return all;
}

export const isSingular = (kappa: Matrix): boolean => extended([], kappa.toRows()).length < kappa.rows;

/** Unit vectors that span what neither the noise nor its images under the drift reach. This is Kalman's test. */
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
