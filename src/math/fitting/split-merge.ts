/**
 * Proposes ways out of a poor local optimum of EM, which adjusts components but never moves one across the cloud. A
 * proposal splits one component in two, or merges two into one (after Ueda, Nakano, Ghahramani and Hinton, 2000). It
 * comes with its gain in total log-likelihood before any further EM. All proposals together cost about as much as one
 * run of EM.
 */

import { mixtureOf, momentsOf, type Mixture } from "../bridge/mixture.ts";
import { symmetricSpectrum } from "../linalg/eigen.ts";
import { Matrix } from "../linalg/matrix.ts";
import { range, sum, type Vector } from "../linalg/vector.ts";
import type { Component } from "../model.ts";
import { allRowsOf, rowsFrom, subsetOf, totalOf, type Cloud } from "./cloud.ts";
import { expectation, maximisation, runEm, sharesByLabel, singleGaussian, type Fit, type Task } from "./em.ts";
import { logDensitiesAt } from "./gaussian-sums.ts";

/** A split or a merge. It replaces the components with the indices `from` by the components `to`. */
export interface Move {
  readonly from: Vector;
  readonly to: readonly Component[];
  readonly gain: number;
}

/** A component's split is fitted to the points for which that component has at least this responsibility. */
const OWN_SHARE = 0.05;
const SPLIT_POINTS_PER_DIMENSION = 200;
const SHORT_EM_RUN = { tolerance: 2e-3, rounds: 6 };

const byGain = <Gainful extends Pick<Move, "gain">>(moves: Gainful[]): Gainful[] =>
  moves.sort((a, b) => b.gain - a.gain);

/** The best split of each component that can be split, best first. */
export function splitsOf(task: Task, { components, shares }: Fit): Move[] {
  const splits = components.flatMap((component, k) => {
    const { rows, values } = shares[k];
    const isOwn = (_: number, n: number): boolean => values[n] >= OWN_SHARE * task.cloud.weights[rows[n]];
    const own = rowsFrom(task.cloud, rows.filter(isOwn), values.filter(isOwn));
    const mass = totalOf(own.weights);
    if (mass < 2 * task.leastMass) return [];
    const local = { ...task, cloud: subsetOf(own, SPLIT_POINTS_PER_DIMENSION * Math.max(own.dimension, 10), 0) };
    const whole = expectation(local, [singleGaussian(local)]);
    const moves = splitLabelsOf(local.cloud, whole)
      .map((labels) => maximisation(local, sharesByLabel(local.cloud, labels, 2)))
      .map((halves) => runEm(local, halves, SHORT_EM_RUN))
      .filter((fit) => fit.components.length === 2)
      .map((fit) => ({
        from: [k],
        to: fit.components.map((half) => ({ ...half, weight: half.weight * component.weight })),
        gain: mass * (fit.logLikelihood - whole.logLikelihood),
      }));
    return byGain(moves).slice(0, 1);
  });
  return byGain(splits);
}

/**
 * Labels a Gaussian's points 0 or 1 in up to three ways. The first cuts across the longest axis. The second cuts across
 * the axis along which the points look most like two clumps, which separates long clusters that lie side by side. The
 * third separates the core from the outskirts.
 */
function splitLabelsOf(
  cloud: Cloud,
  { components: [{ mean, covariance }], logDensities, logLikelihood }: Fit,
): Float64Array[] {
  const { dimension, points, weights } = cloud;
  const along = symmetricSpectrum(covariance).vectors.map((axis) => {
    const offsets = new Float64Array(weights.length);
    for (let n = 0, at = 0; n < offsets.length; n++)
      for (let j = 0; j < dimension; j++) offsets[n] += axis[j] * (points[at++] - mean[j]);
    return offsets;
  });
  const scores = along.map((offsets) => kurtosisLessSkew(offsets, weights));
  const clumpiest = along[scores.indexOf(Math.min(...scores))];
  const cuts = [...new Set([along[dimension - 1], clumpiest]), logDensities.map((value) => value - logLikelihood)];
  return cuts.map((offsets) => offsets.map((offset) => Number(offset > 0)));
}

/**
 * Kurtosis minus squared skewness. It is 3 for a Gaussian, and has its minimum, 1, for a distribution on two points of
 * any weights.
 */
function kurtosisLessSkew(offsets: Float64Array, weights: Float64Array): number {
  let mass = 0;
  let second = 0;
  let third = 0;
  let fourth = 0;
  for (let n = 0; n < offsets.length; n++) {
    const square = offsets[n] * offsets[n];
    mass += weights[n];
    second += weights[n] * square;
    third += weights[n] * square * offsets[n];
    fourth += weights[n] * square * square;
  }
  const score = (mass * (fourth * second - third * third)) / second ** 3;
  return Number.isFinite(score) ? score : Infinity;
}

/**
 * Proposes to merge each component with its most promising partner, best merge first. The gains are seldom positive.
 */
export function mergesOf(task: Task, fit: Fit): Move[] {
  const { components } = fit;
  if (components.length < 2) return [];
  // If each point belonged wholly to one component, this would be that component's part of −log-likelihood.
  const costOf = ({ weight, covariance }: Component): number =>
    weight * (Matrix.fromRows(covariance).logDeterminant().value / 2 - Math.log(weight));
  const costs = components.map(costOf);
  const groups = components.map((component) => ({ ...mixtureOf([component])[0], weights: [component.weight] }));
  const pairs = range(components.length).flatMap((k) =>
    range(k).map((i) => ({ from: [i, k], gain: costs[i] + costs[k] - costOf(merged([groups[i], groups[k]])) })),
  );
  task.spend(pairs.length * (task.cloud.dimension ** 3 + 5000));
  byGain(pairs);
  const likeliest = new Set(components.map((_, k) => pairs.find(({ from }) => from.includes(k)) ?? pairs[0]));
  const merges = [...likeliest].map(({ from }) => ({ from, to: [merged(from.map((k) => groups[k]))] }));
  return byGain(merges.map((merge) => ({ ...merge, gain: exactGain(task.cloud, fit, merge) })));
}

/**
 * Merges two components into one with the same total weight, mean and covariance. `pair` has one group per component.
 */
function merged(pair: Mixture): Component {
  const weight = sum(pair.map(({ weights }) => weights[0]));
  const { mean, covariance } = momentsOf(pair.map((group) => ({ ...group, weights: [group.weights[0] / weight] })));
  return { weight, mean: mean.toList(), covariance: covariance.toRows() };
}

/** The change in total log-likelihood from a merge, summed over the points that belonged to the merged components. */
function exactGain(cloud: Cloud, { shares, logDensities }: Fit, { from, to: [component] }: Omit<Move, "gain">): number {
  const lost = new Float64Array(cloud.weights.length);
  for (const { rows, values } of from.map((k) => shares[k])) rows.forEach((row, n) => (lost[row] += values[n]));
  const rows = allRowsOf(cloud).filter((row) => lost[row] > 0);
  return logDensitiesAt(cloud, rows, component).reduce((gain, logDensity, n) => {
    const row = rows[n];
    const weight = cloud.weights[rows[n]];
    const ratio = Math.max(1 - lost[row] / weight, 0) + Math.exp(logDensity - logDensities[row]);
    return gain + weight * Math.log(ratio);
  }, 0);
}

/** Applies the moves in order. A move is skipped if an earlier move has already replaced one of its components. */
export function afterMoves(components: readonly Component[], moves: readonly Move[]): Component[] {
  const taken = new Set<number>();
  const added: Component[] = [];
  for (const { from, to } of moves) {
    if (from.some((k) => taken.has(k))) continue;
    for (const k of from) taken.add(k);
    added.push(...to);
  }
  return [...components.filter((_, k) => !taken.has(k)), ...added];
}
