/**
 * Searches for the best mixture. The number of components is either given, or chosen by the Bayesian information
 * criterion,
 *
 *     BIC = parameters · log N − 2 · log-likelihood
 *
 * The search runs EM from several k-means starts, and then from a combination of the two best results. Finally it
 * splits and merges components for as long as that improves the fit.
 */

import { Matrix } from "../linalg/matrix.ts";
import { clamp, range, rowsOf, type Vector } from "../linalg/vector.ts";
import type { Component } from "../model.ts";
import { totalOf, type Cloud } from "./cloud.ts";
import { maximisation, runEm, sharesByLabel, singleGaussian, type Fit, type Task } from "./em.ts";
import { kMeans } from "./k-means.ts";
import { standardised, type Scale } from "./scales.ts";
import { afterMoves, mergesOf, splitsOf, type Move } from "./split-merge.ts";

export interface Search extends Task {
  readonly scales: readonly Scale[];
  /**
   * A larger value to add to the variances, so that a component gains no likelihood by collapsing onto one rounded
   * value.
   */
  readonly roundingRidge: Vector;
  readonly seed: number;
  /** Returns the total work spent so far. */
  readonly spent: () => number;
  /** Called with the fraction of the search that is done, from 0 to 1. */
  readonly report: (share: number) => void;
}

export const MAX_SEARCHED = 64;
/** The numbers of components that are tried, in order. Splits and merges reach the numbers in between. */
const LADDER = [1, 2, 3, 4, 6, 8, 11, 16, 23, 32, 45, MAX_SEARCHED];
/**
 * Once the search has spent `FREE_WORK.ladder`, it stops trying more components after this many counts in a row bring
 * no improvement.
 */
const PATIENCE = 2;
const STARTS = { fewest: 3, most: 30 };
const ROUNDS = 100;
/**
 * Budgets of work, where 10⁹ takes about a second. `starts` is for extra k-means starts, `ladder` is for trying more
 * components although that has stopped helping, and `moves` is for splits and merges.
 */
const FREE_WORK = { starts: 2e7, ladder: 1e9, moves: 3e8 };
/** How many combinations of one merge and one split are tried before giving up. */
const EXCHANGES = 4;
/**
 * A merge is not combined with a split if it loses more than this many times what the split gains. EM seldom recovers
 * so large a loss.
 */
const EM_GAIN = 10;
/**
 * A component with very few points must raise the likelihood enough to pay BIC's penalty for this many extra
 * components.
 */
const SMALL_GROUP_SURCHARGE = 4;

/**
 * A large cloud is fitted to scikit-learn's tolerance. A small cloud can afford a finer tolerance, and needs it to
 * choose between numbers of components.
 */
const toleranceOf = ({ points }: Cloud): number => clamp(points.length / 1e7, 5e-5, 1e-3);

const runRoughly = (search: Search, start: readonly Component[], rival?: number): Fit =>
  runEm(search, start, { tolerance: toleranceOf(search.cloud), rounds: ROUNDS, rival });

/**
 * Makes the search stricter, with a larger ridge and a minimum mass per component. Without these, splits and merges
 * would fit chance clumps of a few points, and the effects of rounding.
 */
const withOverfitGuards = (search: Search): Search => ({
  ...search,
  ridge: search.roundingRidge,
  leastMass: search.cloud.dimension + 4,
});

/**
 * The coordinates in which k-means measures distances. Successive attempts cycle through three choices: the points as
 * given, divided by each coordinate's spread, and whitened.
 */
function kMeansCoordinates(search: Search, attempt: number): Cloud {
  const { cloud, scales } = search;
  if (attempt % 3 === 0) return cloud;
  if (attempt % 3 === 1) return { ...cloud, points: standardised(cloud, scales) };
  const { covariance } = singleGaussian(search);
  const whiten = Matrix.fromRows(covariance).cholesky().inverse();
  return { ...cloud, points: Float64Array.from(rowsOf(cloud.points, cloud.dimension).flatMap((x) => whiten.apply(x))) };
}

function fromKMeans(search: Search, count: number, attempt: number, rival?: number, view = search.cloud): Fit {
  const labels = kMeans(view, count, search.seed, attempt, search.spend);
  return runRoughly(search, maximisation(search, sharesByLabel(search.cloud, labels, count)), rival);
}

/** The best mixture of exactly `count` components. Undefined if EM dropped a component from every starting guess. */
export function bestOfCount(search: Search, count: number): readonly Component[] | undefined {
  if (count === 1) return fromKMeans(search, 1, 0).components;
  const fits: Fit[] = [];
  const consider = (fit: Fit): void => {
    if (fit.components.length === count) fits.push(fit);
    fits.sort((a, b) => b.logLikelihood - a.logLikelihood);
  };
  for (let n = 0; n < STARTS.fewest || (n < STARTS.most && search.spent() < FREE_WORK.starts); n++) {
    const view = n < STARTS.fewest ? search.cloud : kMeansCoordinates(search, n + 1);
    consider(fromKMeans(search, count, n, fits.at(0)?.logLikelihood, view));
    search.report(0.5 * Math.min((n + 1) / STARTS.fewest, 1));
  }
  if (fits.length === 0) return undefined;
  const other = fits.find(
    ({ logLikelihood }) => logLikelihood < fits[0].logLikelihood - 10 * toleranceOf(search.cloud),
  );
  if (other) consider(combineFits(search, [fits[0], other], count));
  const improved = improve(withOverfitGuards(search), fits[0].components, { from: 0.7, to: 1 }, count);
  consider(runRoughly(search, improved.components));
  return fits[0].components;
}

/**
 * Combines two fits, because each is often better in a different region. Their components are pooled, and then merged
 * until `count` remain.
 */
function combineFits(search: Search, parents: readonly Fit[], count: number): Fit {
  let components = parents.flatMap((fit) =>
    fit.components.map((each) => ({ ...each, weight: each.weight / parents.length })),
  );
  while (components.length > count) {
    const fit = runEm(search, components, { tolerance: 0, rounds: 2 });
    const excess = fit.components.length - count;
    components = afterMoves(fit.components, mergesOf(search, fit).slice(0, Math.max(Math.ceil(excess / 2), 0)));
  }
  return runRoughly(search, components);
}

/** How many parameters one component has: its weight, mean and covariance. */
const parametersOf = ({ dimension }: Cloud): number => 1 + dimension + (dimension * (dimension + 1)) / 2;

/** What one more component must add to the total log-likelihood, for BIC to prefer it. */
const bicPenaltyOf = (cloud: Cloud): number => (parametersOf(cloud) * Math.log(totalOf(cloud.weights))) / 2;

/** The mean log-likelihood at which a mixture of `count` components would have the same BIC as this fit. */
const breakEvenLikelihood = (cloud: Cloud, { logLikelihood, components }: Fit, count: number): number =>
  logLikelihood + ((count - components.length) * bicPenaltyOf(cloud)) / totalOf(cloud.weights);

const beats = (cloud: Cloud, fit: Fit, best: Fit): boolean =>
  fit.logLikelihood > breakEvenLikelihood(cloud, best, fit.components.length) + toleranceOf(cloud);

export function bestByCriterion(unguarded: Search): readonly Component[] {
  const search = withOverfitGuards(unguarded);
  const { cloud, leastMass } = search;
  const better = (a: Fit, b: Fit): Fit => (beats(cloud, b, a) ? b : a);
  const most = Math.min(totalOf(cloud.weights) / leastMass, cloud.weights.length);
  const one = fromKMeans(search, 1, 0);
  // Clusters on a grid look like one blob until there are nearly enough components. So while the work is cheap, every
  // count in `LADDER` is tried, even if the last few did not help.
  let best = one;
  let misses = 0;
  for (let rung = 1; rung < LADDER.length && LADDER[rung - 1] < most; rung++) {
    if (misses >= PATIENCE && search.spent() > FREE_WORK.ladder) break;
    const count = Math.min(LADDER[rung], Math.ceil(most));
    const rival = breakEvenLikelihood(cloud, best, count);
    const starts = search.spent() < FREE_WORK.starts ? range(STARTS.fewest) : [0];
    const fit = starts
      .map((n) => fromKMeans(search, count, 3 * rung + n, rival, kMeansCoordinates(search, n)))
      .reduce(better);
    misses = better(best, fit) === fit ? 0 : misses + 1;
    best = better(best, fit);
    search.report((0.6 * rung) / LADDER.length);
  }
  const improved = improve(search, best.components, { from: 0.6, to: 0.9 });
  // Splitting from one component finds long thin clusters, which k-means cuts across.
  const isCheap = best !== one && search.spent() < 2 * FREE_WORK.ladder;
  const chosen = isCheap ? better(improved, improve(search, one.components, { from: 0.9, to: 1 })) : improved;
  return (search.spent() < FREE_WORK.ladder ? withSmallGroups(search, chosen) : chosen).components;
}

/**
 * Tries adding one component for a group of points that is too small for the stricter search. The component is kept
 * only if it gains far more likelihood than a chance clump could.
 */
function withSmallGroups(search: Search, best: Fit): Fit {
  const { cloud } = search;
  const lenient = { ...search, leastMass: cloud.dimension + 0.5 };
  const count = best.components.length + 1;
  if (count > Math.min(MAX_SEARCHED, cloud.weights.length / lenient.leastMass)) return best;
  const rival = breakEvenLikelihood(cloud, best, count + SMALL_GROUP_SURCHARGE);
  const fits = range(2 * STARTS.fewest).map((n) => fromKMeans(lenient, count, n, rival, kMeansCoordinates(search, 2)));
  return fits.find((fit) => fit.components.length === count && fit.logLikelihood > rival) ?? best;
}

/**
 * Applies splits and merges that lower the BIC, until none does or the budget is spent. The budget is a quarter of the
 * work so far, plus `FREE_WORK.moves`. If `count` is given, the number of components stays at `count`.
 */
function improve(
  search: Search,
  start: readonly Component[],
  shares: { from: number; to: number },
  count?: number,
): Fit {
  const before = search.spent();
  const { cloud } = search;
  const budget = before / 4 + FREE_WORK.moves;
  const isAllowed = ({ length }: readonly Component[]): boolean => (count ? length === count : length <= MAX_SEARCHED);
  let best = runRoughly(search, start);
  for (let previous: Fit | undefined; best !== previous && search.spent() - before < budget;) {
    previous = best;
    // Splitting a true Gaussian gains about half its number of parameters, by chance alone.
    const splits = splitsOf(search, best).filter(({ gain }) => gain > parametersOf(cloud));
    const merges = count && splits.length === 0 ? [] : mergesOf(search, best);
    const plans = [...(count ? [] : resizings(splits, merges, bicPenaltyOf(cloud))), ...exchanges(splits, merges)];
    for (const components of plans.map((moves) => afterMoves(best.components, moves)).filter(isAllowed)) {
      const fit = runRoughly(search, components, breakEvenLikelihood(cloud, best, components.length));
      const used = (search.spent() - before) / budget;
      search.report(shares.from + (shares.to - shares.from) * Math.min(used, 1));
      if (isAllowed(fit.components) && beats(cloud, fit, best)) best = fit;
      if (best !== previous || used >= 1) break;
    }
  }
  return best;
}

/**
 * Lists the plans that change the number of components. The first plan makes all moves that lower the BIC at once. The
 * other plans are single moves that may lower it after more EM.
 */
function resizings(splits: readonly Move[], merges: readonly Move[], price: number): Move[][] {
  const paying = [...merges.filter(({ gain }) => gain > -price), ...splits.filter(({ gain }) => gain > price)];
  const single = [...merges.slice(0, 2), ...splits.slice(0, 2)].map((move) => [move]);
  return paying.length > 1 ? [paying, ...single] : single;
}

/** The most promising combinations of one merge and one split. They leave the number of components unchanged. */
function exchanges(splits: readonly Move[], merges: readonly Move[]): Move[][] {
  return merges
    .flatMap((merge) => splits.filter(({ from }) => !merge.from.includes(from[0])).map((split) => [merge, split]))
    .filter(([merge, split]) => merge.gain + EM_GAIN * split.gain > 0)
    .sort(([a, b], [c, d]) => c.gain + d.gain - a.gain - b.gain)
    .slice(0, EXCHANGES);
}
