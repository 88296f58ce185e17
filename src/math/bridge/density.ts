/**
 * The density of a Gaussian mixture at a point x, and the responsibilities: each component's share of that density.
 *
 *     p(x) = Σ_j w_j N(x; μ_j, Σ_j)        ρ_j(x) = w_j N(x; μ_j, Σ_j) / p(x)
 *
 * A point costs O(d²) per group and O(d) per component. The sums use log-sum-exp, so that densities far out in the
 * tails do not underflow.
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
 * Multiplies x by the lower triangular matrix that is stored row by row from `rows[first]`, and writes the result to
 * `out`. It computes four rows at once, because the CPU can overlap four independent sums but not the additions within
 * one sum.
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

/**
 * Returns a function that gives the mixture's log-density and responsibilities at a point. The factorisations are done
 * once, here. The covariances must be positive definite.
 */
export function posteriorOf(mixture: Mixture): (point: Vector) => Posterior {
  const dimension = mixture[0].means.rows;
  const count = sizeOf(mixture);
  // For each group, with covariance Σ = L Lᵀ, `whitened` holds the rows of L⁻¹ and then L⁻¹ μ for each component's mean
  // μ. One flat array is the fastest layout to read.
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

/**
 * A mixture in which each component leads to one ending (target component), whose index is listed in `endings`. If
 * `endings` is absent, the mixture is the target itself, so component k is ending k.
 */
export type MixtureWithEndings = readonly (TiedComponents & { readonly endings?: Vector })[];

/** The ending of each component, in the order of the components. */
export const endingsOf = (mixture: MixtureWithEndings): number[] =>
  perComponent(mixture, ({ members, endings = members }, column) => endings[column]);

/** Adds up the responsibilities of all pairs (start i, ending k) that have the same ending: ρ_k = Σ_i ρ_ik. */
export function sumOverStarts(responsibilities: Vector, endings: Vector, targetCount: number): number[] {
  const totals = zeros(targetCount);
  for (let pair = 0; pair < responsibilities.length; pair++) totals[endings[pair]] += responsibilities[pair];
  return totals;
}

/** Returns a function that gives, for a particle at a point, the probability of ending in each target component. */
export function responsibilitiesOf(marginal: MixtureWithEndings, targetCount: number): (point: Vector) => number[] {
  const posterior = posteriorOf(marginal);
  const endings = endingsOf(marginal);
  return (point) => sumOverStarts(posterior(point).responsibilities, endings, targetCount);
}
