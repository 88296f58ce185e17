/**
 * Grades someone's samples against the exact marginal. Each error is set beside the same error of 100 sets of perfect
 * samples, which tells what sampling noise alone would give. It costs O(N d²) for N samples, and as much for each set.
 */

import type { Bridge } from "../bridge/bridge.ts";
import { responsibilitiesOf } from "../bridge/density.ts";
import { arrivingMarginalAt } from "../bridge/marginal.ts";
import { momentsOf, sizeOf, weightsOf } from "../bridge/mixture.ts";
import { mapEigenvalues, symmetricSpectrum } from "../linalg/eigen.ts";
import { clamp, norm, range, sum, type Rows } from "../linalg/vector.ts";
import { hasModeWeights } from "../metrics/commitment.ts";
import { sampleMixture } from "../sampling/expectation.ts";
import { meanOfRows, totalVariation, weightedMoments } from "../sampling/sample-statistics.ts";

export interface Graded {
  readonly error: number;
  /** The average error of as many perfect samples. */
  readonly typical: number;
  /** Perfect samples exceed this about once in a thousand times, or less often. */
  readonly limit: number;
  readonly withinNoise: boolean;
}

export interface SampleErrors {
  /** The Euclidean distance between the means. */
  readonly mean: Graded;
  /** The Frobenius distance between the covariances. */
  readonly covariance: Graded;
  /** 100 · W₂² between Gaussians of the two means and covariances, over the exact total variance. Null if that is 0. */
  readonly unexplainedVariance: Graded | null;
  /** The total variation between π and the mean responsibilities. Null for one component, or with no density. */
  readonly modeWeights: Graded | null;
}

const REPLICAS = 100;
/** An error's limit lies this many of its standard deviations above its average. */
const LIMIT = 5;
/** Allows for samples stored as float32, where the exact marginal is a point and has no noise. */
const ROUNDING = 1e-6;
/** Allows for the rounding of long sums, where the responsibilities are the same everywhere and have no noise. */
const SUMMATION = 1e-11;
const MODES = 3;

/** Every error here falls as 1/√N, so smaller sets of perfect samples stand in for a large one. */
export function sampleErrors(bridge: Bridge, time: number, points: Rows): SampleErrors {
  const { leg, marginal } = arrivingMarginalAt(bridge, time);
  const exact = momentsOf(marginal);
  const variance = exact.covariance.trace();
  const root = mapEigenvalues(exact.covariance.toRows(), (value) => Math.sqrt(Math.max(value, 0)));
  const responsibilities = hasModeWeights(leg, time) ? responsibilitiesOf(marginal, leg.targetCount) : null;

  const errorsOf = (set: Rows): number[] => {
    const { mean, covariance } = weightedMoments(set);
    const shift = norm(mean.minus(exact.mean).toList());
    const fidelity = sum(
      symmetricSpectrum(root.sandwich(covariance).toRows()).values.map((value) => Math.sqrt(Math.max(value, 0))),
    );
    const distance = Math.sqrt(Math.max(shift ** 2 + variance + covariance.trace() - 2 * fidelity, 0));
    const modes = responsibilities ? totalVariation(meanOfRows(set.map(responsibilities)), weightsOf(leg.target)) : 0;
    return [shift, norm(covariance.minus(exact.covariance).toList()), distance, modes];
  };

  const size = Math.min(
    points.length,
    clamp(Math.round(2e6 / sizeOf(marginal) / bridge.dimension), 10 * bridge.dimension, 1000),
  );
  const pool = sampleMixture(marginal, REPLICAS * size, 0x6e6f6973);
  const replicas = range(REPLICAS).map((n) => errorsOf(pool.slice(n * size, (n + 1) * size)));
  const [errors, shrink] = [errorsOf(points), Math.sqrt(size / points.length)];
  const graded = (index: number, shown = (value: number): number => value): Graded => {
    const noise = weightedMoments(replicas.map((row) => [row[index]]));
    const limit =
      shrink * (noise.mean.value + LIMIT * Math.sqrt(noise.covariance.value)) +
      (variance > 0 ? 0 : ROUNDING * norm(exact.mean.toList())) +
      (index === MODES ? SUMMATION : 0);
    return {
      error: shown(errors[index]),
      typical: sum(replicas.map((row) => shown(shrink * row[index]))) / REPLICAS,
      limit: shown(limit),
      withinNoise: errors[index] <= limit,
    };
  };
  return {
    mean: graded(0),
    covariance: graded(1),
    unexplainedVariance: variance > 0 ? graded(2, (distance) => (100 * distance ** 2) / variance) : null,
    modeWeights: responsibilities ? graded(MODES) : null,
  };
}
