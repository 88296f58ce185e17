/**
 * Fits a Gaussian mixture to points by seeded expectation–maximisation (EM), with restarts from k-means++ centres.
 * Unless a count is given, it takes the one with the least Bayesian information criterion:
 *
 *     BIC = parameters · log N − 2 · log-likelihood
 *
 * A round of EM costs O(N M d²), so a large cloud is fitted on a subset. It is not in the paper.
 */

import { posteriorOf } from "../bridge/density.ts";
import { mixtureOf } from "../bridge/mixture.ts";
import { clamp, dot, largest, lastAtOrBelow, minus, range, sum, type Rows, type Vector } from "../linalg/vector.ts";
import type { Component } from "../model.ts";
import { uniformPair } from "../sampling/noise.ts";
import { weightedMoments } from "../sampling/sample-statistics.ts";

interface Fit {
  readonly components: Component[];
  /** The mean over the points. */
  readonly logLikelihood: number;
}

const RESTARTS = 3;
const MAX_ROUNDS = 100;
const TOLERANCE = 1e-4;
/** This fraction of each coordinate's variance is added to every component's, so that none collapses onto a line. */
const RIDGE = 1e-6;
/** The search for a count gives up after this many in a row that are no better. */
const PATIENCE = 3;
const MAX_SEARCHED = 16;
/** The search uses about this many points over d², and the last run of EM ten times as many. */
const BUDGET = 12_000;

/** `used` is how many of the points were fitted. Null if there are too few distinct ones. */
export function fitMixture(
  flat: Float64Array,
  dimension: number,
  count: number | undefined,
  seed: number,
): { components: Component[]; used: number } | null {
  const few = Math.max(BUDGET / dimension ** 2, 40 * dimension, 10 * (count ?? 1) * (dimension + 1));
  const [some, many] = [few, 10 * few].map((wanted) => subset(flat, dimension, Math.floor(wanted), seed));
  const variances = weightedMoments(many).covariance.diagonal();
  if (largest(variances) === 0) return null;
  const ridge = variances.map((variance) => RIDGE * (variance || largest(variances)));
  const bestOf = (size: number): Fit | undefined =>
    range(size === 1 ? 1 : RESTARTS)
      .flatMap((restart) => refine(some, nearestCentres(some, size, seed, restart), ridge) ?? [])
      .sort((a, b) => b.logLikelihood - a.logLikelihood)[0];

  const rough = count ? bestOf(count) : bestByCriterion(bestOf, some.length, dimension);
  if (!rough) return null;
  const posterior = posteriorOf(mixtureOf(rough.components));
  const { components } =
    refine(
      many,
      many.map((point) => posterior(point).responsibilities),
      ridge,
    ) ?? rough;
  return { components: components.sort((a, b) => b.weight - a.weight), used: many.length };
}

function bestByCriterion(
  bestOf: (size: number) => Fit | undefined,
  points: number,
  dimension: number,
): Fit | undefined {
  const perComponent = 1 + dimension + (dimension * (dimension + 1)) / 2;
  let best = { size: 0, criterion: Infinity, fit: undefined as Fit | undefined };
  for (let size = 1; size <= Math.min(best.size + PATIENCE, MAX_SEARCHED); size++) {
    const fit = bestOf(size);
    const criterion = fit ? (size * perComponent - 1) * Math.log(points) - 2 * points * fit.logLikelihood : Infinity;
    if (criterion < best.criterion) best = { size, criterion, fit };
  }
  return best.fit;
}

/** All the points, or one at random from each of `wanted` equal stretches of them. */
function subset(flat: Float64Array, dimension: number, wanted: number, seed: number): number[][] {
  const total = flat.length / dimension;
  const count = Math.min(wanted, total);
  return range(count).map((i) => {
    const row = Math.floor(((i + uniformPair(seed, i, 0)[1]) * total) / count);
    return Array.from(flat.subarray(row * dimension, (row + 1) * dimension));
  });
}

/** Responsibilities of 0 or 1: each point goes to the nearest of some centres, drawn as in k-means++. */
function nearestCentres(points: Rows, count: number, seed: number, restart: number): Rows {
  const nearest = points.map(() => ({ centre: 0, distance: 1 }));
  for (const centre of range(count)) {
    const thresholds = [0];
    for (const { distance } of nearest) thresholds.push(thresholds[thresholds.length - 1] + distance);
    const drawn = lastAtOrBelow(thresholds, uniformPair(seed, centre, restart + 1)[0] * thresholds[points.length]);
    points.forEach((point, i) => {
      const offset = minus(point, points[clamp(drawn, 0, points.length - 1)]);
      if (centre === 0 || dot(offset, offset) < nearest[i].distance)
        nearest[i] = { centre, distance: dot(offset, offset) };
    });
  }
  return nearest.map(({ centre }) => range(count).map((k) => Number(k === centre)));
}

/** Runs EM. Undefined if a component is left with too few points to have a shape. */
function refine(points: Rows, firstResponsibilities: Rows, ridge: Vector): Fit | undefined {
  let [responsibilities, fit] = [firstResponsibilities, undefined as Fit | undefined];
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const masses = range(responsibilities[0].length).map((k) => responsibilities.map((row) => row[k]));
    if (masses.some((mass) => !(sum(mass) > ridge.length + 0.5))) return undefined;
    const components = masses.map((mass) => {
      const { mean, covariance } = weightedMoments(points, mass);
      return {
        weight: sum(mass) / points.length,
        mean: mean.toList(),
        covariance: covariance.toRows().map((row, i) => row.with(i, row[i] + ridge[i])),
      };
    });
    const posteriors = points.map(posteriorOf(mixtureOf(components)));
    const logLikelihood = sum(posteriors.map(({ logDensity }) => logDensity)) / points.length;
    const settled = fit && logLikelihood - fit.logLikelihood < TOLERANCE;
    [responsibilities, fit] = [
      posteriors.map((posterior) => posterior.responsibilities),
      { components, logLikelihood },
    ];
    if (settled) break;
  }
  return fit;
}
