/**
 * Averages over a Gaussian mixture that have no closed form: E f(X) ≈ Σ weight · f(point).
 *
 * For a few components in one or two dimensions, the points are a grid around each component. That is the trapezoid
 * rule, which converges geometrically under a Gaussian. Otherwise they are seeded draws, with a standard error.
 */

import { perComponent, sizeOf, type Mixture } from "../bridge/mixture.ts";
import {
  clamp,
  dot,
  lastAtOrBelow,
  linspace,
  plus,
  range,
  scaled,
  sum,
  type Rows,
  type Vector,
} from "../linalg/vector.ts";
import { Draw, normalVector, uniformPair } from "./noise.ts";

/** The standard error is 0 for a figure that was found by quadrature. */
export interface Estimate {
  readonly value: number;
  readonly standardError: number;
}

/** Weighted points that stand for a mixture. */
export interface Nodes {
  readonly points: Rows;
  readonly weights: Vector;
  readonly sampled: boolean;
}

const MAX_QUADRATURE_COMPONENTS = 16;
/** The grids reach this many standard deviations out. */
const REACH = 4.5;
const LINE = linspace(-REACH, REACH, 73).map((x) => [x]);
const DISC = linspace(-REACH, REACH, 19)
  .flatMap((x, _, axis) => axis.map((y) => [x, y]))
  .filter((point) => Math.hypot(...point) <= REACH);

/** Seeded draws. Draw number n has the same noise for any mixture, so an estimate changes smoothly with an edit. */
export function sampleMixture(mixture: Mixture, count: number, seed: number, first = 0): number[][] {
  const components = perComponent(
    mixture.map((group) => ({ ...group, factor: group.covariance.cholesky() })),
    ({ weights, means, factor }, column) => ({ weight: weights[column], mean: means.columnAt(column), factor }),
  );
  const thresholds = [0];
  for (const { weight } of components.slice(0, -1)) thresholds.push(thresholds[thresholds.length - 1] + weight);
  return range(count).map((i) => {
    const { mean, factor } = components[lastAtOrBelow(thresholds, uniformPair(seed, first + i, Draw.choices)[0])];
    return plus(mean, factor.apply(normalVector(seed, first + i, Draw.start, mean.length)));
  });
}

/** If the points are draws, there are so many that the responsibilities at all of them take `budget` operations. */
export function nodesOf(mixture: Mixture, budget: number, seed = 0): Nodes {
  const dimension = mixture[0].means.rows;
  if (dimension > 2 || sizeOf(mixture) > MAX_QUADRATURE_COMPONENTS) {
    const cost = dimension * (sizeOf(mixture) + dimension * (mixture.length + 1)) + 100;
    const points = sampleMixture(mixture, clamp(Math.round(budget / cost), 64, 50_000), seed);
    return { points, weights: points.map(() => 1 / points.length), sampled: true };
  }
  const grid = dimension === 1 ? LINE : DISC;
  const masses = grid.map((point) => Math.exp(-dot(point, point) / 2));
  const parts = mixture.flatMap(({ covariance, means, weights }) => {
    const factor = covariance.cholesky();
    const offsets = grid.map((point) => factor.apply(point));
    return weights.map((weight, column) => {
      const mean = means.columnAt(column);
      return { points: offsets.map((offset) => plus(mean, offset)), weights: scaled(masses, weight / sum(masses)) };
    });
  });
  return {
    points: parts.flatMap((part) => part.points),
    weights: parts.flatMap((part) => part.weights),
    sampled: false,
  };
}

export function varianceOver({ weights }: Nodes, values: Vector): number {
  const mean = dot(weights, values);
  return dot(
    weights,
    values.map((value) => (value - mean) ** 2),
  );
}

/** `values` has one entry per point. */
export function averageOver(nodes: Nodes, values: Vector): Estimate {
  const standardError = nodes.sampled ? Math.sqrt(varianceOver(nodes, values) / (values.length - 1)) : 0;
  return { value: dot(nodes.weights, values), standardError };
}
