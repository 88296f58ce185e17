/**
 * Searches for the best mixture: of a given number of components, or else by the Bayesian information criterion,
 *
 *     BIC = parameters · log N − 2 · log-likelihood
 *
 * It runs EM from k-means starts, then from a cross of the best two results, and then from splits and merges for as long as they
 * help.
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
  /** A wider ridge, under which a component gains nothing by collapsing onto one rounded value. */
  readonly roundingRidge: Vector;
  readonly seed: number;
  /** All the work so far. */
  readonly spent: () => number;
  /** Is told how far the search has come, from 0 to 1. */
  readonly report: (share: number) => void;
}

export const MAX_SEARCHED = 64;
/** The counts that are tried. Splits and merges reach those between them. */
const LADDER = [1, 2, 3, 4, 6, 8, 11, 16, 23, 32, 45, MAX_SEARCHED];
/** Once the work is no longer small, the ladder ends after this many counts that are no better. */
const PATIENCE = 2;
const STARTS = { fewest: 3, most: 30 };
const ROUNDS = 100;
/** Work, of which 10⁹ takes about a second, that may go to further starts, to a ladder that seems hopeless, and to moves. */
const FREE_WORK = { starts: 2e7, ladder: 1e9, moves: 3e8 };
/** How many exchanges of a merge for a split are tried before giving up. */
const EXCHANGES = 4;
/** EM seldom makes up for a merge that loses more than this many times what the split gains. */
const EM_GAIN = 10;
/** A component of very few points must pay the price of this many more components. */
const SMALL_GROUP_SURCHARGE = 4;

/** A large cloud is fitted to scikit-learn's tolerance. A small one can afford a finer one, and needs it to tell counts apart. */
const toleranceOf = ({ points }: Cloud): number => clamp(points.length / 1e7, 5e-5, 1e-3);

const runRoughly = (search: Search, start: readonly Component[], rival?: number): Fit =>
  runEm(search, start, { tolerance: toleranceOf(search.cloud), rounds: ROUNDS, rival });

/** For splits and merges, which would find every accident of a few points or of rounding if they could gain by it. */
const guarded = (search: Search): Search => ({
  ...search,
  ridge: search.roundingRidge,
  leastMass: search.cloud.dimension + 4,
});

/** The distances that k-means may go by: as given, in units of each coordinate's spread, and with correlations undone. */
function viewOf(search: Search, attempt: number): Cloud {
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

/** Undefined if every start lost a component. */
export function bestOfCount(search: Search, count: number): readonly Component[] | undefined {
  if (count === 1) return fromKMeans(search, 1, 0).components;
  const fits: Fit[] = [];
  const consider = (fit: Fit): void => {
    if (fit.components.length === count) fits.push(fit);
    fits.sort((a, b) => b.logLikelihood - a.logLikelihood);
  };
  for (let n = 0; n < STARTS.fewest || (n < STARTS.most && search.spent() < FREE_WORK.starts); n++) {
    const view = n < STARTS.fewest ? search.cloud : viewOf(search, n + 1);
    consider(fromKMeans(search, count, n, fits.at(0)?.logLikelihood, view));
    search.report(0.5 * Math.min((n + 1) / STARTS.fewest, 1));
  }
  if (fits.length === 0) return undefined;
  const other = fits.find(
    ({ logLikelihood }) => logLikelihood < fits[0].logLikelihood - 10 * toleranceOf(search.cloud),
  );
  if (other) consider(crossed(search, [fits[0], other], count));
  const improved = improve(guarded(search), fits[0].components, { from: 0.7, to: 1 }, count);
  consider(runRoughly(search, improved.components));
  return fits[0].components;
}

/** Two fits are often each the better in different places. This pools their components, and merges them down to `count`. */
function crossed(search: Search, parents: readonly Fit[], count: number): Fit {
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
const priceOf = (cloud: Cloud): number => (parametersOf(cloud) * Math.log(totalOf(cloud.weights))) / 2;

/** The mean log-likelihood at which a mixture of `count` components would have the same BIC as this fit. */
const rivalOf = (cloud: Cloud, { logLikelihood, components }: Fit, count: number): number =>
  logLikelihood + ((count - components.length) * priceOf(cloud)) / totalOf(cloud.weights);

const beats = (cloud: Cloud, fit: Fit, best: Fit): boolean =>
  fit.logLikelihood > rivalOf(cloud, best, fit.components.length) + toleranceOf(cloud);

export function bestByCriterion(unguarded: Search): readonly Component[] {
  const search = guarded(unguarded);
  const { cloud, leastMass } = search;
  const better = (a: Fit, b: Fit): Fit => (beats(cloud, b, a) ? b : a);
  const most = Math.min(totalOf(cloud.weights) / leastMass, cloud.weights.length);
  const one = fromKMeans(search, 1, 0);
  // Clusters on a grid look like one blob until there are nearly enough components, so a cheap ladder is climbed to its end.
  let best = one;
  let misses = 0;
  for (let rung = 1; rung < LADDER.length && LADDER[rung - 1] < most; rung++) {
    if (misses >= PATIENCE && search.spent() > FREE_WORK.ladder) break;
    const count = Math.min(LADDER[rung], Math.ceil(most));
    const rival = rivalOf(cloud, best, count);
    const starts = search.spent() < FREE_WORK.starts ? range(STARTS.fewest) : [0];
    const fit = starts.map((n) => fromKMeans(search, count, 3 * rung + n, rival, viewOf(search, n))).reduce(better);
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

/** Lets in a group that is too small for the guarded search, if it gains far more than any accident of a few points could. */
function withSmallGroups(search: Search, best: Fit): Fit {
  const { cloud } = search;
  const lenient = { ...search, leastMass: cloud.dimension + 0.5 };
  const count = best.components.length + 1;
  if (count > Math.min(MAX_SEARCHED, cloud.weights.length / lenient.leastMass)) return best;
  const rival = rivalOf(cloud, best, count + SMALL_GROUP_SURCHARGE);
  const fits = range(2 * STARTS.fewest).map((n) => fromKMeans(lenient, count, n, rival, viewOf(search, 2)));
  return fits.find((fit) => fit.components.length === count && fit.logLikelihood > rival) ?? best;
}

/** Takes moves that lower the BIC, until none does or they have cost a quarter of the work so far. It keeps any `count`. */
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
    const plans = [...(count ? [] : resizings(splits, merges, priceOf(cloud))), ...exchanges(splits, merges)];
    for (const components of plans.map((moves) => afterMoves(best.components, moves)).filter(isAllowed)) {
      const fit = runRoughly(search, components, rivalOf(cloud, best, components.length));
      const used = (search.spent() - before) / budget;
      search.report(shares.from + (shares.to - shares.from) * Math.min(used, 1));
      if (isAllowed(fit.components) && beats(cloud, fit, best)) best = fit;
      if (best !== previous || used >= 1) break;
    }
  }
  return best;
}

/** First all the moves that already pay, and then the single ones that EM may yet make pay. */
function resizings(splits: readonly Move[], merges: readonly Move[], price: number): Move[][] {
  const paying = [...merges.filter(({ gain }) => gain > -price), ...splits.filter(({ gain }) => gain > price)];
  const single = [...merges.slice(0, 2), ...splits.slice(0, 2)].map((move) => [move]);
  return paying.length > 1 ? [paying, ...single] : single;
}

/** The most promising pairs of a merge and a split, which leave the count as it is. */
function exchanges(splits: readonly Move[], merges: readonly Move[]): Move[][] {
  return merges
    .flatMap((merge) => splits.filter(({ from }) => !merge.from.includes(from[0])).map((split) => [merge, split]))
    .filter(([merge, split]) => merge.gain + EM_GAIN * split.gain > 0)
    .sort(([a, b], [c, d]) => c.gain + d.gain - a.gain - b.gain)
    .slice(0, EXCHANGES);
}
