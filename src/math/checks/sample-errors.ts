/**
 * Grades a user's samples against the exact marginal. Each error is compared with the error that sampling noise alone
 * would cause. Four tests check moments and weights. These cannot tell one broad Gaussian from a ring of eight narrow
 * ones, so four more tests check the shape. The cost is O(N d²) for N samples, and the same again for each of 100 sets
 * of perfect samples.
 */

import type { Bridge } from "../bridge/bridge.ts";
import { symmetricSpectrum } from "../linalg/eigen.ts";
import { dot, norm, range, sum, unitVector } from "../linalg/vector.ts";
import { meanOfRows, totalVariation, weightedMoments } from "../sampling/sample-statistics.ts";
import { gaussianDistanceFrom } from "../sampling/gaussian-distance.ts";
import { gradedAgainst, type Graded } from "./graded.ts";
import { kernelDistance } from "./kernel-distance.ts";
import { compareWithPerfect, REPLICAS, type Comparison, type Sample, type TimedPoints } from "./perfect-samples.ts";
import { distributionGap, strayShare } from "./rank-tests.ts";

interface MomentErrors {
  /** The Euclidean distance between the means. */
  readonly mean: Graded;
  /** The Frobenius distance between the covariances. */
  readonly covariance: Graded;
  /**
   * 100 · W₂² / (the exact total variance), where W₂ is the distance between Gaussians with the sampled and the exact
   * moments. Null if the exact variance is 0.
   */
  readonly unexplainedVariance: Graded | null;
  /** The total variation between π and the mean responsibilities. Null for one component, or with no density. */
  readonly modeWeights: Graded | null;
}

/** All but the kernel distance are null where the marginal has no density. */
interface ShapeErrors {
  /** The Kolmogorov–Smirnov gap between the exact log-densities of the given points and those of perfect samples. */
  readonly logDensity: Graded | null;
  /** The fraction of given points whose exact log-density is lower than that of nearly all perfect samples. */
  readonly strays: Graded | null;
  /** The largest Kolmogorov–Smirnov gap between given and perfect samples along any coordinate or principal axis. */
  readonly projections: Graded | null;
  readonly kernelDistance: Graded | null;
}

export type SampleErrors = MomentErrors & ShapeErrors;

/**
 * A relative tolerance for samples stored as float32. It is needed when the exact marginal is a single point, because
 * there is then no sampling noise to cover rounding.
 */
const ROUNDING = 1e-6;
/**
 * A tolerance for rounding in long sums. It is needed when the responsibilities are the same everywhere, because there
 * is then no sampling noise to cover rounding.
 */
const SUMMATION = 1e-11;
const DEVIATIONS = 5;
const MODE_ERROR_INDEX = 3;
/**
 * The projections are compared with at most this many perfect samples, or with five per given sample if that is more.
 */
const MAX_PROJECTED_SAMPLES = 10_000;

/** Points at several times are graded as one cloud, each against the marginal at its own time. */
export const sampleErrors = (bridge: Bridge, parts: readonly TimedPoints[]): SampleErrors =>
  errorsIn(compareWithPerfect(bridge, parts));

export const errorsIn = (comparison: Comparison): SampleErrors => ({
  ...momentErrors(comparison),
  ...shapeErrors(comparison),
});

function momentErrors({ given, perfect, setSize, moments: exact, modeWeights }: Comparison): MomentErrors {
  const variance = exact.covariance.trace();
  const distanceTo = gaussianDistanceFrom(exact);

  const errorsOf = (set: readonly Sample[]): number[] => {
    const { mean, covariance } = weightedMoments(set.map(({ x }) => x));
    const shift = norm(mean.minus(exact.mean).toList());
    const distance = distanceTo({ mean, covariance });
    const modes = modeWeights ? totalVariation(meanOfRows(set.map((each) => each.responsibilities)), modeWeights) : 0;
    return [shift, norm(covariance.minus(exact.covariance).toList()), distance, modes];
  };

  const replicas = range(REPLICAS).map((n) => errorsOf(perfect.slice(n * setSize, (n + 1) * setSize)));
  // Every error here falls as 1/√N.
  const errors = errorsOf(given);
  const shrink = Math.sqrt(setSize / given.length);
  const gradedAt = (index: number, shown = (value: number): number => value): Graded => {
    const noise = replicas.map((row) => shrink * row[index]);
    const slack =
      (variance > 0 ? 0 : ROUNDING * norm(exact.mean.toList())) + (index === MODE_ERROR_INDEX ? SUMMATION : 0);
    const { error, limit, withinNoise } = gradedAgainst(errors[index], noise, DEVIATIONS, slack);
    return { error: shown(error), typical: sum(noise.map(shown)) / REPLICAS, limit: shown(limit), withinNoise };
  };
  return {
    mean: gradedAt(0),
    covariance: gradedAt(1),
    unexplainedVariance: variance > 0 ? gradedAt(2, (distance) => (100 * distance ** 2) / variance) : null,
    modeWeights: modeWeights ? gradedAt(MODE_ERROR_INDEX) : null,
  };
}

function shapeErrors(comparison: Comparison): ShapeErrors {
  const { given, perfect, moments, hasDensity } = comparison;
  const kernel = kernelDistance(comparison);
  if (!hasDensity) return { logDensity: null, strays: null, projections: null, kernelDistance: kernel };

  const valuesOf = (of: (sample: Sample) => number, most = Infinity): [Float64Array, Float64Array] => [
    Float64Array.from(given.map(of)),
    Float64Array.from(perfect.slice(0, most).map(of)),
  ];
  const logDensities = valuesOf(({ logDensity }) => logDensity);
  const dimension = moments.covariance.rows;
  const coordinates = range(dimension).map((i) => unitVector(dimension, i));
  const axes =
    dimension > 1 ? [...coordinates, ...symmetricSpectrum(moments.covariance.toRows()).vectors] : coordinates;
  const most = Math.max(MAX_PROJECTED_SAMPLES, 5 * given.length);
  return {
    logDensity: distributionGap([logDensities]),
    strays: strayShare(...logDensities),
    projections: distributionGap(axes.map((axis) => valuesOf(({ x }) => dot(axis, x), most))),
    kernelDistance: kernel,
  };
}
