/**
 * Averages over a Gaussian mixture that have no closed form: E f(X) ≈ Σ weight · f(point).
 *
 * For a few components in one or two dimensions, the points are a grid around each component. That is the trapezoid
 * rule, which converges geometrically under a Gaussian. Otherwise they are seeded draws, with a standard error.
 */

import { perComponent, sizeOf, weightsOf, type Mixture } from "../bridge/mixture.ts";
import { Matrix } from "../linalg/matrix.ts";
import { choleskyFactor } from "../linalg/cholesky.ts";
import { arranged } from "../linalg/sums.ts";
import { clamp, dot, lastAtOrBelow, linspace, range, scaled, sum, type Rows, type Vector } from "../linalg/vector.ts";
import { Draw, normalVector, uniformPair } from "./noise.ts";

/**
 * A value with its standard error. The standard error is 0 if the value was found by quadrature and not by sampling.
 */
export interface Estimate {
  readonly value: number;
  readonly standardError: number;
}

/** Weighted points that approximate a mixture when an average is taken. */
export interface Nodes {
  readonly points: Rows;
  readonly weights: Vector;
  readonly sampled: boolean;
}

/**
 * Nodes in standard Gaussian coordinates. Each point ξ belongs to one component, and `placeNodes` maps it to that
 * component's μ + L ξ.
 */
export interface StandardNodes extends Nodes {
  readonly components: Vector;
}

const MAX_QUADRATURE_COMPONENTS = 16;
/** The grids reach this many standard deviations out. */
const REACH = 4.5;
const LINE = linspace(-REACH, REACH, 73).map((x) => [x]);
const DISC = linspace(-REACH, REACH, 19)
  .flatMap((x, _, axis) => axis.map((y) => [x, y]))
  .filter((point) => Math.hypot(...point) <= REACH);

/**
 * Draws seeded random nodes. Draw number n uses the same random numbers for every mixture, so an estimate changes
 * smoothly when the user edits the problem.
 */
function standardDraws(mixture: Mixture, count: number, seed: number, first = 0): StandardNodes {
  const thresholds = [0];
  for (const weight of weightsOf(mixture).slice(0, -1)) thresholds.push(thresholds[thresholds.length - 1] + weight);
  const draws = range(count).map((i) => first + i);
  return {
    components: draws.map((n) => lastAtOrBelow(thresholds, uniformPair(seed, n, Draw.choices)[0])),
    points: draws.map((n) => normalVector(seed, n, Draw.start, mixture[0].means.rows)),
    weights: draws.map(() => 1 / count),
    sampled: true,
  };
}

/** The number of points at which the mixture's responsibilities can be found in `budget` operations. */
export function drawsWithin(mixture: Mixture, budget: number): number {
  const dimension = mixture[0].means.rows;
  const cost = dimension * (sizeOf(mixture) + dimension * (mixture.length + 1)) + 100;
  return clamp(Math.round(budget / cost), 64, 50_000);
}

/**
 * Chooses the nodes for a mixture: a quadrature grid if it has few components in one or two dimensions, and otherwise
 * as many random draws as fit in `budget` operations.
 */
export function standardNodesOf(mixture: Mixture, budget: number, seed = 0): StandardNodes {
  const dimension = mixture[0].means.rows;
  if (dimension > 2 || sizeOf(mixture) > MAX_QUADRATURE_COMPONENTS)
    return standardDraws(mixture, drawsWithin(mixture, budget), seed);
  const grid = dimension === 1 ? LINE : DISC;
  const masses = grid.map((point) => Math.exp(-dot(point, point) / 2));
  const components: number[] = [];
  const points: Vector[] = [];
  const weights: number[] = [];
  const total: number = sum(masses);
  weightsOf(mixture).forEach((weight, component) => {
    components.push(...grid.map(() => component));
    points.push(...grid);
    weights.push(...scaled(masses, weight / total));
  });
  return { components, points, weights, sampled: false };
}

/**
 * Maps each standard node ξ to μ + L ξ, where μ and L Lᵀ are the mean and covariance of its component. The result has
 * one column per node, and can be differentiated.
 */
export function placeNodes(mixture: Mixture, { components, points }: StandardNodes): Matrix {
  const homes = perComponent(mixture, (_, column, index) => ({ index, column }));
  const perGroup = mixture.map((): number[] => []);
  components.forEach((component, n) => perGroup[homes[component].index].push(n));
  return arranged(
    perGroup.flatMap((places, index) => {
      if (places.length === 0) return [];
      const { covariance, means } = mixture[index];
      const offsets = choleskyFactor(covariance).times(Matrix.fromColumns(places.map((n) => points[n])));
      return { places, columns: means.columnsAt(places.map((n) => homes[components[n]].column)).plus(offsets) };
    }),
  );
}

export const sampleMixture = (mixture: Mixture, count: number, seed: number, first = 0): number[][] =>
  count > 0 ? placeNodes(mixture, standardDraws(mixture, count, seed, first)).T.toRows() : [];

const placed = (mixture: Mixture, nodes: StandardNodes): Nodes => ({
  points: placeNodes(mixture, nodes).T.toRows(),
  weights: nodes.weights,
  sampled: nodes.sampled,
});

export const nodesOf = (mixture: Mixture, budget: number, seed = 0): Nodes =>
  placed(mixture, standardNodesOf(mixture, budget, seed));

/** Like `nodesOf`, but always uses random draws, even where a quadrature grid would be possible. */
export const drawnNodesOf = (mixture: Mixture, count: number): Nodes =>
  placed(mixture, standardDraws(mixture, count, 0));

export function varianceOver({ weights }: Nodes, values: Vector): number {
  const mean = dot(weights, values);
  return dot(
    weights,
    values.map((value) => (value - mean) ** 2),
  );
}

/** The weighted average of `values`, which has one entry per node, with its standard error. */
export function averageOver(nodes: Nodes, values: Vector): Estimate {
  const standardError = nodes.sampled ? Math.sqrt(varianceOver(nodes, values) / (values.length - 1)) : 0;
  return { value: dot(nodes.weights, values), standardError };
}
