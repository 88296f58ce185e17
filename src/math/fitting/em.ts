/**
 * Expectation–maximisation (EM) for a Gaussian mixture. A round divides each point's mass among the components by their
 * responsibilities, and then sets each component to the mean and covariance of the mass that it received.
 *
 * A full round costs O(N M d²). Most points matter to only a few components, so between full rounds each component
 * looks only at the points that were near it (the sparse EM of Neal and Hinton, 1998). EM converges slowly near an
 * optimum, so its steps are lengthened there (Salakhutdinov and Roweis, 2003).
 */

import { largest, minus, plus, sum, type Vector } from "../linalg/vector.ts";
import type { Component } from "../model.ts";
import { allRowsOf, totalOf, weightsAt, type Cloud } from "./cloud.ts";
import { condensed, type Division } from "./condense.ts";
import { gaussianOf, logDensitiesAt, type RowValues } from "./gaussian-sums.ts";

/** What is being fitted, and how. */
export interface Task {
  readonly cloud: Cloud;
  /** Added to the diagonal of every covariance, so that none collapses. */
  readonly ridge: Vector;
  /** A component with less mass than this is dropped. */
  readonly leastMass: number;
  /**
   * Called with the amount of work done, roughly in multiplications. Budgets count work instead of time, so that a
   * result never depends on the machine's speed.
   */
  readonly spend: (work: number) => void;
}

export interface Fit extends Division {
  readonly components: readonly Component[];
  /** The mean log-likelihood per point. */
  readonly logLikelihood: number;
  /** The mixture's log-density at each point. */
  readonly logDensities: Float64Array;
}

/**
 * A responsibility below exp(−NEGLIGIBLE) times the point's largest responsibility is treated as zero. Below
 * exp(−NEARBY) times the largest, it is not even recomputed until the next full round.
 */
const NEGLIGIBLE = 10;
const NEARBY = 22;
/** Lists of nearby points are kept once components × dimensions reaches this. */
const SPARSE_FROM = 20;
/** In fewer dimensions, condensing the cloud costs more than it saves. */
const CONDENSED_FROM = 12;
const FULL_ROUND_EVERY = 10;
/**
 * Once a round raises the mean log-likelihood by less than `below`, each step is made `factor` times as long, provided
 * that the longer step still raises the likelihood.
 */
const OVERRELAXATION = { below: 0.1, factor: 1.9 };
const HOPELESS_ROUNDS = 100;

const workPerPoint = ({ dimension }: Cloud): number => (dimension * (dimension + 8)) / 2 + 12;

/**
 * The E-step. If `previous` is given, each component is evaluated only at the points that were near it in that round.
 */
export function expectation(task: Task, components: readonly Component[], previous?: Division): Fit {
  const { cloud } = previous ?? task;
  const everyRow = allRowsOf(cloud);
  const tops = new Float64Array(everyRow.length).fill(-Infinity);
  const totals = new Float64Array(everyRow.length);
  const logits = components.map((component, k): RowValues => {
    const rows = previous?.nearby[k] ?? everyRow;
    const values = logDensitiesAt(cloud, rows, component);
    for (let n = 0; n < rows.length; n++) if (values[n] > tops[rows[n]]) tops[rows[n]] = values[n];
    task.spend((rows.length + 2 * cloud.dimension) * workPerPoint(cloud));
    return { rows, values };
  });
  // With few components and dimensions, looking at every point costs less than keeping lists.
  const listed =
    previous || components.length * cloud.dimension < SPARSE_FROM
      ? logits
      : logits.map((logit) => within(logit, tops, NEARBY));
  const nearby = listed.map(({ rows }) => rows);
  const shares = logits.map((logit) => within(logit, tops, NEGLIGIBLE));
  for (const { rows, values } of shares)
    for (let n = 0; n < rows.length; n++) totals[rows[n]] += values[n] = values[n] === 0 ? 1 : Math.exp(values[n]);
  for (const { rows, values } of shares)
    for (let n = 0; n < rows.length; n++) values[n] *= cloud.weights[rows[n]] / totals[rows[n]];
  let logLikelihood = 0;
  for (let n = 0; n < tops.length; n++) logLikelihood += cloud.weights[n] * (tops[n] += Math.log(totals[n]));
  return {
    cloud,
    components,
    shares,
    nearby,
    logDensities: tops,
    logLikelihood: logLikelihood / totalOf(cloud.weights),
  };
}

/**
 * Keeps the rows whose logit is within `margin` of that row's largest logit in `tops`. Each returned value is the logit
 * minus that largest logit.
 */
function within({ rows, values }: RowValues, tops: Float64Array, margin: number): RowValues {
  let count = 0;
  for (let n = 0; n < rows.length; n++) if (values[n] - tops[rows[n]] > -margin) count++;
  const kept = { rows: new Int32Array(count), values: new Float64Array(count) };
  for (let n = 0, at = 0; at < count; n++) {
    kept.rows[at] = rows[n];
    kept.values[at] = values[n] - tops[rows[n]];
    if (kept.values[at] > -margin) at++;
  }
  return kept;
}

/** The M-step. The heaviest component is never dropped. */
export function maximisation({ cloud, ridge, leastMass, spend }: Task, shares: readonly RowValues[]): Component[] {
  const masses = shares.map(({ values }) => totalOf(values));
  const least = Math.min(leastMass, largest(masses));
  const components = shares.filter((_, k) => masses[k] >= least).map((share) => gaussianOf(cloud, share, ridge));
  spend(sum(shares.map(({ rows }) => rows.length)) * workPerPoint(cloud));
  const total = sum(components.map(({ weight }) => weight));
  return components.map((component) => ({ ...component, weight: component.weight / total }));
}

/** The one Gaussian that fits the whole cloud. */
export const singleGaussian = (task: Task): Component =>
  maximisation(task, [{ rows: allRowsOf(task.cloud), values: task.cloud.weights }])[0];

/** When EM stops. */
interface Stopping {
  /** EM stops when one round raises the mean log-likelihood by less than this. */
  readonly tolerance: number;
  readonly rounds: number;
  /**
   * A mean log-likelihood to beat. EM gives up if `HOPELESS_ROUNDS` more rounds at the current rate would not reach it.
   */
  readonly rival?: number;
}

export function runEm(
  task: Task,
  start: readonly Component[],
  { tolerance, rounds, rival = -Infinity }: Stopping,
): Fit {
  const isSlow = (gain: number, fit: Fit): boolean =>
    gain < Math.max(tolerance, (rival - fit.logLikelihood) / HOPELESS_ROUNDS);
  let fit = expectation(task, start);
  let gain = Infinity;
  let division: Division = fit;
  for (let round = 1; ; round++) {
    const components = maximisation({ ...task, cloud: division.cloud }, division.shares);
    const isWhole = components.length === fit.components.length;
    const mayEnd = isSlow(gain, fit) || round >= rounds;
    const isFull = mayEnd || round === 1 || !isWhole || round % FULL_ROUND_EVERY === 0;
    const step = (to: readonly Component[]): Fit => expectation(task, to, isFull ? undefined : division);
    const far =
      isWhole && !mayEnd && gain < OVERRELAXATION.below ? step(overRelaxed(fit.components, components)) : undefined;
    const next = far && far.logLikelihood > fit.logLikelihood ? far : step(components);
    gain = isWhole ? next.logLikelihood - fit.logLikelihood : Infinity;
    if (round >= rounds || (isFull && next !== far && isSlow(gain, next))) return next;
    fit = next;
    const condenses = isFull && task.cloud.dimension >= CONDENSED_FROM;
    if (condenses) task.spend(task.cloud.weights.length * workPerPoint(task.cloud));
    division = condenses ? condensed(fit) : fit;
  }
}

/**
 * Extends the step from one mixture to another by the over-relaxation factor. A covariance may stop being positive
 * definite, and the likelihood is then NaN.
 */
function overRelaxed(from: readonly Component[], to: readonly Component[]): Component[] {
  const further = (a: Vector, b: Vector): number[] => plus(a, minus(b, a), OVERRELAXATION.factor);
  return from.map(({ weight, mean, covariance }, k) => ({
    weight: further([weight], [to[k].weight])[0],
    mean: further(mean, to[k].mean),
    covariance: covariance.map((row, i) => further(row, to[k].covariance[i])),
  }));
}

/** Assigns all of each point's mass to the group that its label names. There are `count` groups. */
export function sharesByLabel(cloud: Cloud, labels: ArrayLike<number>, count: number): RowValues[] {
  const groups = Array.from({ length: count }, (): number[] => []);
  for (let row = 0; row < labels.length; row++) groups[labels[row]].push(row);
  return groups.map((rows) => ({ rows: Int32Array.from(rows), values: weightsAt(cloud, rows) }));
}
