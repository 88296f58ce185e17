/**
 * Draws perfect samples from the exact marginal, at the same times as a user's samples, so that the two can be
 * compared. Every point of both kinds gets its exact log-density and responsibilities. A point costs O(d²) per group of
 * the marginal.
 */

import { hasDensityAt, type Bridge } from "../bridge/bridge.ts";
import { endingsOf, posteriorOf, sumOverStarts, type MixtureWithEndings } from "../bridge/density.ts";
import { arrivingMarginalAt } from "../bridge/marginal.ts";
import { asMixture, momentsOf, sizeOf, weightsOf, type Moments } from "../bridge/mixture.ts";
import { Matrix } from "../linalg/matrix.ts";
import { clamp, lastAtOrBelow, sum, type Rows, type Vector } from "../linalg/vector.ts";
import { hasModeWeights } from "../metrics/commitment.ts";
import { sampleMixture } from "../sampling/expectation.ts";
import { uniformPair } from "../sampling/noise.ts";

export interface TimedPoints {
  readonly time: number;
  readonly points: Rows;
}

export interface Sample {
  readonly x: Vector;
  /** NaN where the marginal has no density. */
  readonly logDensity: number;
  /** Empty unless the mode weights are compared. */
  readonly responsibilities: Vector;
}

export interface Comparison {
  readonly given: readonly Sample[];
  /** `REPLICAS` sets of `setSize` perfect samples each, one set after the other. */
  readonly perfect: readonly Sample[];
  readonly setSize: number;
  /** The mean and covariance of the exact distribution, pooled over all the times. */
  readonly moments: Moments;
  /** The average covariance within one component of the exact distribution. */
  readonly within: Matrix;
  readonly hasDensity: boolean;
  /**
   * The weights that the responsibilities should average to. Absent if the samples are at several times, or if there is
   * only one ending.
   */
  readonly modeWeights?: Vector;
}

export const REPLICAS = 100;
const SEED = 0x6e6f6973;

/** An exact distribution that samples should follow. */
export interface Law {
  readonly mixture: MixtureWithEndings;
  readonly hasDensity: boolean;
  /** The weights of the endings, if they are to be compared. */
  readonly modeWeights?: Vector;
}

/**
 * Points with the distribution that they should follow. `law` builds it on demand, because a training batch can have
 * thousands of different times.
 */
export interface PointsOfLaw {
  readonly points: Rows;
  law(): Law;
}

/** If the parts are at several times, the marginal must have a density at all of those times or at none. */
export function compareWithPerfect(bridge: Bridge, parts: readonly TimedPoints[]): Comparison {
  const lawAt = (time: number): Law => {
    const { leg, marginal } = arrivingMarginalAt(bridge, time);
    const hasModes = parts.length === 1 && hasModeWeights(leg, time);
    return {
      mixture: marginal,
      hasDensity: hasDensityAt(bridge, time),
      modeWeights: hasModes ? weightsOf(leg.target) : undefined,
    };
  };
  return compareWithLaws(parts.map(({ time, points }) => ({ points, law: () => lawAt(time) })));
}

/** If many points are given, each set of perfect samples is smaller than the given set, to save time. */
export function compareWithLaws(parts: readonly PointsOfLaw[]): Comparison {
  const first = parts[0].law();
  const { hasDensity, modeWeights } = first;
  const dimension = first.mixture[0].means.rows;
  const count = sum(parts.map(({ points }) => points.length));
  const setSize = Math.min(count, clamp(Math.round(2e6 / sizeOf(first.mixture) / dimension), 10 * dimension, 1000));
  const places = sampleIndicesByTime(parts, REPLICAS * setSize);

  const given: Sample[] = [];
  const perfect = new Array<Sample>(REPLICAS * setSize);
  let within = Matrix.zeros(dimension);
  let drawn = 0;
  const summaries = parts.map(({ points, law }, n) => {
    const marginal = (n === 0 ? first : law()).mixture;
    const posterior = hasDensity ? posteriorOf(marginal) : undefined;
    const endings = endingsOf(marginal);
    const sampleOf = (x: Vector): Sample => {
      const { logDensity = NaN, responsibilities = [] } = posterior?.(x) ?? {};
      return {
        x,
        logDensity,
        responsibilities: modeWeights ? sumOverStarts(responsibilities, endings, modeWeights.length) : [],
      };
    };
    for (const point of points) given.push(sampleOf(point));
    sampleMixture(marginal, places[n].length, SEED, drawn).forEach((x, i) => (perfect[places[n][i]] = sampleOf(x)));
    drawn += places[n].length;
    const share = points.length / count;
    for (const { covariance, weights } of marginal) within = within.plus(covariance, share * sum(weights));
    return { ...asMixture(momentsOf(marginal))[0], weights: [share] };
  });
  return { given, perfect, setSize, moments: momentsOf(summaries), within, hasDensity, modeWeights };
}

/**
 * Assigns each of `count` perfect samples to the time of a randomly chosen given point. Returns, for each time, the
 * indices of the perfect samples assigned to it.
 */
function sampleIndicesByTime(parts: readonly PointsOfLaw[], count: number): number[][] {
  const thresholds = [0];
  for (const { points } of parts) thresholds.push(thresholds[thresholds.length - 1] + points.length);
  const places = parts.map((): number[] => []);
  for (let i = 0; i < count; i++)
    places[lastAtOrBelow(thresholds, uniformPair(SEED, i, 0)[0] * thresholds[parts.length])].push(i);
  return places;
}
