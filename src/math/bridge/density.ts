/**
 * The density of a Gaussian mixture at a point x, and the responsibilities: each component's share of that density.
 *
 *     p(x) = Σ_j w_j N(x; μ_j, Σ_j)        ρ_j(x) = w_j N(x; μ_j, Σ_j) / p(x)
 *
 * A point costs O(d²) per group and O(d) per component. The sums are taken over logarithms, so that far tails survive.
 *
 * Paper: ρ_k,t in Theorem 1. Under the marginal, ρ_k is the chance that a path through x ends in component k.
 */

import type { Matrix } from "../linalg/matrix.ts";
import { softmax, zeros, type Vector } from "../linalg/vector.ts";
import { perComponent, sizeOf, type Mixture, type TiedComponents } from "./mixture.ts";

const LOG_TWO_PI = Math.log(2 * Math.PI);

/** log (2π)^(−d/2) det(Σ)^(−½): the log of a Gaussian's density at its mean. */
export function logNormaliser(covariance: Matrix): number {
  return -(covariance.rows * LOG_TWO_PI + covariance.logDeterminant().value) / 2;
}

export interface Posterior {
  readonly logDensity: number;
  /** Each component's share of the density, in the order of the components. */
  readonly responsibilities: number[];
}

/**
 * The product of x with the lower triangular matrix whose rows begin at `first`. It takes four rows at a time, because each
 * addition to one sum must wait for the one before.
 */
// prettier-ignore
function multiplyTriangular(rows: Float64Array, first: number, x: Float64Array, out: Float64Array): void {
  const size = x.length;
  let i = 0;
  for (; i + 4 <= size; i += 4) {
    let p = 0, q = 0, r = 0, s = 0;
    for (let j = 0, at = first + i * size; j < i + 4; j++, at++) {
      const value = x[j];
      p += rows[at] * value; q += rows[at + size] * value; r += rows[at + 2 * size] * value; s += rows[at + 3 * size] * value;
    }
    out[i] = p; out[i + 1] = q; out[i + 2] = r; out[i + 3] = s;
  }
  for (; i < size; i++) {
    let total = 0;
    for (let j = 0; j <= i; j++) total += rows[first + i * size + j] * x[j];
    out[i] = total;
  }
}

/** Prepares a mixture for many points. Its covariances must be positive definite. */
export function posteriorOf(mixture: Mixture): (point: Vector) => Posterior {
  const dimension = mixture[0].means.rows;
  const count = sizeOf(mixture);
  // With Σ = L Lᵀ, per group the rows of L⁻¹, and then L⁻¹ μ for each member. A flat list is read fastest.
  const whitened = new Float64Array(dimension * (dimension * mixture.length + count));
  const logWeights = new Float64Array(count);
  let end = 0;
  for (const { covariance, means, weights, members } of mixture) {
    const whiten = covariance.cholesky().inverse();
    whiten.T.writeColumns(whitened, end, dimension);
    whiten.times(means).writeColumns(whitened, end + dimension * dimension, dimension);
    end += dimension * (dimension + members.length);
    const normaliser = logNormaliser(covariance);
    members.forEach((member, column) => (logWeights[member] = Math.log(weights[column]) + normaliser));
  }
  const order = Int32Array.from(mixture.flatMap(({ members }) => members));
  const sizes = Int32Array.from(mixture, ({ members }) => members.length);
  const logits = zeros(count);
  const x = new Float64Array(dimension);
  const white = new Float64Array(dimension);
  return (point) => {
    for (let i = 0; i < dimension; i++) x[i] = point[i];
    for (let group = 0, at = 0, n = 0; group < sizes.length; group++) {
      multiplyTriangular(whitened, at, x, white);
      at += dimension * dimension;
      for (const last = n + sizes[group]; n < last; n++) {
        let distance = 0;
        for (let i = 0; i < dimension; i++) distance += (white[i] - whitened[at++]) ** 2;
        logits[order[n]] = logWeights[order[n]] - distance / 2;
      }
    }
    const { probabilities, logTotal } = softmax(logits);
    return { logDensity: logTotal, responsibilities: probabilities };
  };
}

/** A mixture whose components each lead to one ending. Without `endings`, they are the endings themselves. */
export type Leading = readonly (TiedComponents & { readonly endings?: Vector })[];

/** The ending of each component, in the order of the components. */
export const endingsOf = (mixture: Leading): number[] =>
  perComponent(mixture, ({ members, endings = members }, column) => endings[column]);

/** ρ_k = Σ_i ρ_ik, from the responsibilities of a marginal's pairs. */
export function sumOverStarts(responsibilities: Vector, endings: Vector, targetCount: number): number[] {
  const totals = zeros(targetCount);
  for (let pair = 0; pair < responsibilities.length; pair++) totals[endings[pair]] += responsibilities[pair];
  return totals;
}

/** Gives, for a point, the chance of ending in each target component. */
export function responsibilitiesOf(marginal: Leading, targetCount: number): (point: Vector) => number[] {
  const posterior = posteriorOf(marginal);
  const endings = endingsOf(marginal);
  return (point) => sumOverStarts(posterior(point).responsibilities, endings, targetCount);
}
