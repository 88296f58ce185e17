/**
 * Checks whether the steps are short enough for particles that follow the field summed over all pairs. Within one pair,
 * the whole drift (including the score term) is affine, so a step maps the pair's Gaussian to another Gaussian. We call
 * the difference between that Gaussian and the exact one the miss:
 *
 *     miss = the larger of the variance's greatest relative error, and the mean's error in standard deviations
 *
 * The miss is computed for the first and the last step between consecutive breaks or waypoints, and only for the pairs
 * that `risky-pairs.ts` selects. Each such trial costs O(d³). `lagAfter` estimates how small misses add up over many
 * steps.
 */

import { allBreaksOf, type Bridge } from "../bridge/bridge.ts";
import { evenSplits } from "../bridge/cascade.ts";
import { fieldGroupsOf, type Affine, type FieldGroup } from "../bridge/field.ts";
import type { Leg } from "../bridge/leg.ts";
import { noiseMatrixOf } from "../bridge/noise.ts";
import { pairCount } from "../bridge/pairs.ts";
import type { Matrix } from "../linalg/matrix.ts";
import { largest, norm, smallest, sum, type Vector } from "../linalg/vector.ts";
import { intervalAt } from "../model.ts";
import type { StepCheck, StepFault } from "../stepping/scheme.ts";
import { stepLengthsOf, stepsPerInterval } from "../stepping/time-grid.ts";
import type { ExplicitMethod, LinearDrift } from "./field.ts";
import { RATE, rateOf } from "./own-start-check.ts";
import { probesOf, type Probe } from "./risky-pairs.ts";

const MISS = { unstable: 1, misleading: 0.15, comfortable: 0.04, mergeable: 0.25 };
/**
 * The fewest evaluations of the drift that a leg needs if it has several pairs. The choice between endings is not
 * affine, so it needs this many even if the steps are accurate within each pair.
 */
export const FEWEST_DRIFTS = 12;
/** The search for a sufficient number of steps stops at this limit. */
const MOST_STEPS = 1e9;

interface Trial extends Pick<StepFault, "kind" | "interval"> {
  readonly miss: number;
}

/**
 * Checks whether `steps` steps of the method are enough. Steps that begin before the time `exactUntil` are exact, so
 * they are not checked.
 */
export function checkSummedSteps(
  bridge: Bridge,
  stochasticity: number,
  exactUntil: number,
  method: ExplicitMethod,
  steps: number,
): StepCheck {
  const probes = bridge.legs.map(probesOf);
  const trialsAt = (count: number): Trial[] => {
    const lengths = stepLengthsOf(allBreaksOf(bridge), count);
    const fewest = choiceTrials(bridge, count, exactUntil, method);
    let lag = 0;
    const trials = bridge.legs.flatMap((leg, n): Trial[] =>
      triedSteps(leg, lengths.splice(0, leg.cascade.intervals.length), exactUntil).flatMap((steps) => {
        const tried = steps.map((step) => ({ ...step, ...tryStep(probes[n], step.times, stochasticity, method) }));
        const interval = intervalAt(bridge.breaks, steps[0].times[0]);
        if (method.weakOrder === 1) lag = lagAfter(lag, tried[0], tried[1]);
        return [
          ...tried.map(({ miss, rate, kind }): Trial => {
            const blowsUp = rate > RATE.unstable && miss > MISS.unstable;
            return { miss, kind: blowsUp ? "unstable" : kind, interval };
          }),
          { miss: lag, kind: "lagging", interval },
          ...tried.map((step): Trial => ({
            miss: method.weakOrder === 1 ? spreadAfter(step, tried, stochasticity) : 0,
            // If a single step is already too inaccurate, report that step's fault and not the accumulation of errors.
            kind: step.miss > MISS.misleading ? step.kind : "lagging",
            interval,
          })),
        ];
      }),
    );
    return [...trials, ...fewest];
  };
  const worstOf = (trials: readonly Trial[]): number => largest([0, ...trials.map(({ miss }) => miss)]);

  const trials = trialsAt(steps);
  const miss = worstOf(trials);
  const local = worstOf(trials.filter(({ kind }) => kind !== "lagging" && kind !== "few"));
  const mergeable = Math.min(
    (MISS.mergeable / local) ** (1 / (method.weakOrder + 1)),
    (steps * method.weakOrder) / FEWEST_DRIFTS,
  );
  const worst = trials.find(({ kind }) => kind === "unstable") ?? trials.find((trial) => trial.miss === miss);
  if (!worst || miss <= MISS.misleading) return { fault: null, mergeable };
  let stepsNeeded = 2 * steps;
  while (stepsNeeded < MOST_STEPS && worstOf(trialsAt(stepsNeeded)) > MISS.comfortable) stepsNeeded *= 2;
  return { fault: { kind: worst.kind, interval: worst.interval, stepsNeeded }, mergeable };
}

/**
 * Checks that each leg has enough steps for the particles to choose between its pairs. Trial steps on single pairs
 * cannot detect this fault.
 */
function choiceTrials(bridge: Bridge, steps: number, exactUntil: number, { weakOrder }: ExplicitMethod): Trial[] {
  const counts = stepsPerInterval(allBreaksOf(bridge), steps);
  return bridge.legs.flatMap((leg): Trial | [] => {
    const drifts = weakOrder * sum(counts.splice(0, leg.cascade.intervals.length));
    if (pairCount(leg.significantPairs) < 2 || leg.end <= exactUntil) return [];
    return {
      kind: "few",
      interval: intervalAt(bridge.breaks, leg.start),
      miss: MISS.misleading * (FEWEST_DRIFTS / drifts) ** 2,
    };
  });
}

function triedSteps(leg: Leg, lengths: Vector, exactUntil: number): { times: Vector; kind: Trial["kind"] }[][] {
  const { breaks } = leg.cascade;
  return lengths.flatMap((h, k) => {
    const from = breaks[k];
    const to = breaks[k + 1];
    const first = from + h * Math.max(Math.ceil((exactUntil - from) / h), 0);
    if (first > to - h / 2) return [];
    return [
      [
        { times: [first, Math.min(first + h, to)], kind: from <= Math.max(leg.start, exactUntil) ? "spread" : "stiff" },
        { times: [Math.max(to - h, from), to], kind: to === leg.end ? "sharp" : "stiff" },
      ],
    ];
  });
}

interface Tried {
  readonly miss: number;
  /** The largest relative error in the variance after the step. Unlike `miss`, it ignores the error in the mean. */
  readonly varianceMiss: number;
  /** The step's length times the spectral radius of the drift's matrix. A large value makes the step unstable. */
  readonly rate: number;
  readonly times: Vector;
  /** The noise variance per unit of time (γ κ), in the coordinate where it is smallest. */
  readonly noise: number;
  /** The covariance of the heaviest pair, and the velocity of its mean. */
  readonly heaviest: { readonly covariance: Matrix; readonly b: Matrix };
}

/**
 * Estimates the accumulated error in the mean, in standard deviations, at the end of an interval, given the error
 * `before` at its start. A first-order method moves the mean with a velocity that is half a step out of date. Over the
 * interval, the mean therefore lags by h / 2 times the change in that velocity. Only noise removes the lag, at the rate
 * ½ γ κ / V for a cloud of variance V.
 */
function lagAfter(before: number, first: Tried, last: Tried): number {
  const covariance = first.heaviest.covariance.plus(last.heaviest.covariance).scale(0.5);
  const change = covariance.cholesky().solve(last.heaviest.b.minus(first.heaviest.b));
  const own = (norm(change.toList()) * (first.times[1] - first.times[0])) / 2;
  const washing = (first.noise * (last.times[1] - first.times[0])) / (2 * covariance.norm1());
  // The lags of successive intervals point in unrelated directions, so they are added as a root sum of squares.
  return Math.hypot(before * Math.exp(-washing), own / (1 + washing / 2));
}

/**
 * Estimates the accumulated relative error in the variance, which builds up when there is little noise. One step's
 * error is assumed to repeat for as long as the cloud's variance takes to change by a factor of e, which is
 * 1 / (2 rate) steps.
 */
function spreadAfter(
  { varianceMiss, rate, times }: Tried,
  [first, last]: readonly Tried[],
  stochasticity: number,
): number {
  const count = (last.times[1] - first.times[0]) / (times[1] - times[0]);
  return Math.max(1 - stochasticity, 0) * varianceMiss * Math.min(count, 1 + 1 / (2 * rate)) || 0;
}

function tryStep(probes: readonly Probe[], times: Vector, stochasticity: number, method: ExplicitMethod): Tried {
  const splits = evenSplits(probes[0].leg.cascade, times);
  const h = times[1] - times[0];
  const noise = noiseMatrixOf(splits[0].interval).scale(stochasticity);
  const [starts, ends] = splits.map((split) => probes.flatMap(({ leg, pairs }) => fieldGroupsOf(leg, split, pairs)));
  const results = starts.map((group, n) => {
    const [start, end] = [group, ends[n]].map((each) => linearDriftOf(each, each.drift(stochasticity)));
    const { mean, covariance } = method.carry(group.covariance, start, end, h, noise.scale(h));
    const whiten = ends[n].covariance.cholesky().inverse();
    const shift = norm(whiten.times(mean.minus(end.mean)).toList());
    const varianceMiss = rateOf(whiten.sandwich(covariance).plusIdentity(-1), MISS.comfortable);
    const miss = Math.max(varianceMiss, shift);
    const evaluated = method.weakOrder > 1 ? [start, end] : [start];
    return {
      varianceMiss,
      miss: Number.isNaN(miss) ? Infinity : miss,
      rate: largest(evaluated.map(({ A }) => rateOf(A.scale(h)))),
    };
  });
  return {
    miss: largest(results.map(({ miss }) => miss)),
    varianceMiss: largest(results.map(({ varianceMiss }) => varianceMiss)),
    rate: largest(results.map(({ rate }) => rate)),
    times,
    noise: smallest(noise.diagonal()),
    heaviest: { covariance: starts[0].covariance, b: linearDriftOf(starts[0], starts[0].drift(0)).b },
  };
}

/** The affine drift of the pair that has the largest weight in the group. */
function linearDriftOf({ means, weights }: FieldGroup, { atMeans, gain }: Affine): LinearDrift {
  const n = weights.indexOf(largest(weights));
  return { mean: means.column(n), b: atMeans.column(n), A: gain };
}
