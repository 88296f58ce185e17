/**
 * Fits a Gaussian mixture to weighted points. The fit leaves out stray points (outliers), searches for the best
 * components (`search.ts`), and refines them with a final run of EM. The same seed gives the same fit. This is not in
 * the paper.
 */

import { Matrix } from "../linalg/matrix.ts";
import { clamp, range, sum } from "../linalg/vector.ts";
import type { Component } from "../model.ts";
import { rowsFrom, subsetOf, totalOf, withoutRepeats, type Cloud } from "./cloud.ts";
import { runEm, singleGaussian } from "./em.ts";
import { scalesOf, type Scale } from "./scales.ts";
import { bestByCriterion, bestOfCount, type Search } from "./search.ts";
import { farPointsOf } from "./strays.ts";

export interface FitOptions {
  /** The number of components. By default the Bayesian information criterion chooses it. */
  readonly count?: number;
  readonly seed: number;
  /** Called with the fraction of the fit that is done, from 0 to 1. */
  readonly onProgress?: (share: number) => void;
}

export interface FittedMixture {
  /** The fitted Gaussians, in order of decreasing weight. */
  readonly components: readonly Component[];
  /** The rows that were left out of the fit as outliers. */
  readonly strays: readonly number[];
  /**
   * How many points were fitted, not counting strays. `searched` is how many were used to choose the number of
   * components.
   */
  readonly fitted: number;
  readonly searched: number;
  /**
   * How many components have almost no variance in some direction. Coordinates that are constant in the data do not
   * count.
   */
  readonly flat: number;
}

const MAX_FITTED = 200_000;
const MAX_SEARCHED_POINTS = 20_000;
/**
 * Added to each variance, as in scikit-learn. If a coordinate's spread is below 1, it is first multiplied by the
 * squared spread.
 */
const RIDGE = 1e-6;
const TOLERANCE = 1e-5;
/** The last run of EM has from 4 to 200 rounds, so as to take about this many multiplications. */
const LAST_WORK = 5e8;
/**
 * If the data repeat at most this many distinct points, they are treated as exact positions instead of rounded
 * measurements.
 */
const FEW_PLACES = 12;

/** Null if there are too few distinct points. */
export function fitMixture(given: Cloud, { count, seed, onProgress }: FitOptions): FittedMixture | null {
  const { strays, clusters } = farPointsOf(given, seed);
  // To avoid fitting noise, the search never gives a component to a handful of points. So each small, distant cluster
  // is set aside here, and gets its own component afterwards.
  const apart = count ? [] : clusters;
  const isStray = new Set([...strays, ...apart.flat()]);
  const kept = range(given.weights.length).filter((row) => !isStray.has(row) && given.weights[row] > 0);
  const fitted = subsetOf(rowsFrom(given, kept), MAX_FITTED, seed);
  const searched = count ? fitted : subsetOf(fitted, MAX_SEARCHED_POINTS, seed);
  const scales = scalesOf(subsetOf(searched, MAX_SEARCHED_POINTS, seed));

  const search = searchOver(searched, scales, seed, (share) => onProgress?.(0.9 * share));
  if (search.cloud.weights.length < Math.max(count ?? 1, 2)) return null;
  const rough = count ? bestOfCount(search, count) : bestByCriterion(search);
  if (!rough) return null;
  const roundWork = fitted.points.length * rough.length * (given.dimension / 2 + 12);
  const last = searched === fitted ? search : { ...search, cloud: fitted };
  const polished = runEm(last, rough, {
    tolerance: TOLERANCE,
    rounds: clamp(LAST_WORK / roundWork, 4, 200),
  }).components;
  const main = polished.length === rough.length ? polished : rough;
  const masses = [kept, ...apart].map((rows) => totalOf(rowsFrom(given, rows).weights));
  const components = [main, ...apart.map((rows) => [singleGaussian({ ...search, cloud: rowsFrom(given, rows) })])]
    .flatMap((part, n) => part.map((each) => ({ ...each, weight: each.weight * (masses[n] / sum(masses)) })))
    .sort((a, b) => b.weight - a.weight);
  onProgress?.(1);

  const isFlat = ({ covariance }: Component): boolean => {
    const pivots = Matrix.fromRows(covariance).cholesky().diagonal();
    return pivots.some((pivot, j) => scales[j].resolution > 0 && pivot ** 2 < 2 * search.ridge[j]);
  };
  return {
    components,
    strays,
    fitted: fitted.weights.length + apart.flat().length,
    searched: searched.weights.length + apart.flat().length,
    flat: components.filter(isFlat).length,
  };
}

function searchOver(given: Cloud, scales: readonly Scale[], seed: number, report: Search["report"]): Search {
  const distinct = withoutRepeats(given);
  const rows = given.weights.length;
  const places = distinct.weights.length;
  const mass = totalOf(given.weights);
  const isPlaces = places <= FEW_PLACES && 2 * places <= rows;
  // If the points are measured too finely to be equal by chance, equal points must be copies, which add no evidence.
  const logCells = sum(scales.map(({ spread, resolution }) => (resolution > 0 ? Math.log(spread / resolution) : 0)));
  const isCopied = !isPlaces && logCells > Math.log(10 * places);
  // Kish's effective number of points, which is the number of rows if they weigh the same.
  const evidence = (mass ** 2 / totalOf(given.weights.map((weight) => weight ** 2))) * (isCopied ? places / rows : 1);
  const ridge = scales.map(({ spread }) => RIDGE * Math.min(spread ** 2, 1));
  let work = 0;
  return {
    cloud: { ...distinct, weights: distinct.weights.map((weight) => (weight * evidence) / mass) },
    scales,
    seed,
    report,
    ridge,
    // A Gaussian of variance resolution² / 2π has the same peak density as a uniform distribution over one unit of
    // rounding.
    roundingRidge: scales.map(({ resolution }, j) => ridge[j] + (isPlaces ? 0 : resolution ** 2 / (2 * Math.PI))),
    leastMass: Number.EPSILON,
    spend: (amount) => void (work += amount),
    spent: () => work,
  };
}
