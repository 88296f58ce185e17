/**
 * The conditional error of a solver that gives several end points for each start. For each start, one Gaussian is
 * fitted to the given end points and another to the exact distribution of the end. With W₂ the Wasserstein distance
 * between these two Gaussians,
 *
 *     conditional UVP = 100 · the mean over the starts of W₂² / tr Cov(end)
 *
 * This is the cBW²-UVP of Gushchin et al., "Building the Bridge of Schrödinger", NeurIPS 2023. Each start costs O(d³)
 * for every set of end points, whether given or drawn from the exact distribution.
 */

import { endGivenStart } from "../bridge/end-given-start.ts";
import type { Leg } from "../bridge/leg.ts";
import { momentsOf, type Moments } from "../bridge/mixture.ts";
import { clamp, range, sum, type Rows, type Vector } from "../linalg/vector.ts";
import { sampleMixture } from "../sampling/expectation.ts";
import { weightedMoments } from "../sampling/sample-statistics.ts";
import { gaussianDistanceFrom } from "../sampling/gaussian-distance.ts";
import { graded, type Graded } from "./graded.ts";

export interface StartWithEnds {
  readonly start: Vector;
  readonly ends: Rows;
}

const SEED = 0x636f6e64;
/**
 * How many sets of exact end points are drawn to estimate the sampling noise: about `total` over all starts, and
 * between `fewest` and `most` for each start.
 */
const PERFECT_SETS = { total: 400, fewest: 2, most: 100 };
/**
 * A set of exact end points has at most this size. Its error is rescaled to match a larger given set, because W₂² falls
 * as 1/N.
 */
const LARGEST_SET = 2000;
const DEVIATIONS = 5;

function fitOf(points: Rows): Moments {
  const { mean, covariance } = weightedMoments(points);
  return { mean, covariance: covariance.scale(points.length / (points.length - 1)) };
}

/** Every start must have two ends or more. */
export function conditionalUvp(leg: Leg, given: readonly StartWithEnds[]): Graded {
  const lawAt = endGivenStart(leg);
  const sets = clamp(Math.ceil(PERFECT_SETS.total / given.length), PERFECT_SETS.fewest, PERFECT_SETS.most);
  const percent = 100 / leg.targetMoments.covariance.trace() / given.length;
  let error = 0;
  let typical = 0;
  let variance = 0;
  given.forEach(({ start, ends }, n) => {
    const law = lawAt(start);
    const distanceTo = gaussianDistanceFrom(momentsOf(law));
    const errorOf = (points: Rows): number => percent * distanceTo(fitOf(points)) ** 2;
    const size = Math.min(ends.length, LARGEST_SET);
    const perfect = sampleMixture(law, sets * size, SEED + n);
    const noise = range(sets).map((set) => (errorOf(perfect.slice(set * size, (set + 1) * size)) * size) / ends.length);
    const mean = sum(noise) / sets;
    error += errorOf(ends);
    typical += mean;
    variance += sum(noise.map((value) => (value - mean) ** 2)) / (sets - 1);
  });
  // The limit is set on the square root of the error, which has a shorter tail. The factor 1 + 1 / sets allows for the
  // sampling noise in `typical` itself.
  const deviationOfRoot = Math.sqrt((variance * (1 + 1 / sets)) / (4 * typical));
  return graded(error, typical, (Math.sqrt(typical) + DEVIATIONS * deviationOfRoot) ** 2);
}
