/**
 * Compares particles with the exact marginal, for the lab's Accuracy tab. For each statistic f, it gives the particles'
 * average of f, the exact E f, and the standard error √(Var f / N) that N perfect samples would have. It costs O(N d²)
 * per group of the marginal.
 */

import type { Bridge } from "../bridge/bridge.ts";
import { responsibilitiesOf } from "../bridge/density.ts";
import type { Leg } from "../bridge/leg.ts";
import { arrivingMarginalAt } from "../bridge/marginal.ts";
import { fourthMoment, mapMixture, momentsOf, weightsOf, type Mixture } from "../bridge/mixture.ts";
import { Matrix } from "../linalg/matrix.ts";
import { dot, minus, range, sum, type Rows, type Vector } from "../linalg/vector.ts";
import { hasModeWeights } from "../metrics/commitment.ts";
import { overlapOf } from "../metrics/overlap.ts";
import { axesOf, EMPTY_OBJECTIVE, inPlane, type Kernel } from "../objective.ts";
import { nodesOf, varianceOver } from "../sampling/expectation.ts";
import { meanOfRows } from "../sampling/sample-statistics.ts";

/** An average over the particles, together with its exact value under the marginal. */
export interface Comparison {
  readonly exact: number;
  readonly measured: number;
  /**
   * The standard error that the same number of perfect samples would have. It is computed from the exact distribution,
   * so wrong particles cannot enlarge it.
   */
  readonly standardError: number;
}

export interface Agreement {
  readonly count: number;
  readonly means: Comparison[];
  readonly covariances: (Comparison & { readonly row: number; readonly column: number })[];
  /** The index of the leg whose endings `weights` refers to. */
  readonly leg: number;
  /** The responsibilities averaged over the particles. Empty while the marginal has no density. */
  readonly weights: Comparison[];
  /** The overlap with the kernel, if one was given. */
  readonly overlap?: Comparison;
}

const NODE_BUDGET = 1e6;
/**
 * If fewer samples than this belong to an ending, they may all miss the region where its responsibility varies. An
 * upper bound then replaces the sampled variance of that responsibility.
 */
const FEWEST_NODES = 30;

/**
 * Means and covariances are measured along the rows of `axes`. The endings' weights are measured using every
 * coordinate.
 */
export function agreementOf(
  bridge: Bridge,
  time: number,
  points: Rows,
  axes: Matrix,
  kernel?: Kernel,
  plane = EMPTY_OBJECTIVE.plane,
): Agreement {
  const { leg, marginal } = arrivingMarginalAt(bridge, time);
  const visible = mapMixture(marginal, axes);
  const { mean, covariance } = momentsOf(visible);
  const count = points.length;
  const offsets = points.map((point) => minus(axes.apply(point), mean.toList()));
  const average = (of: (offset: Vector) => number): number => sum(offsets.map(of)) / count;
  const errorOf = (variance: number): number => Math.sqrt(Math.max(variance, 0) / count);

  return {
    count,
    leg: bridge.legs.indexOf(leg),
    overlap:
      kernel &&
      compareOverlap(
        mapMixture(marginal, Matrix.fromRows(axesOf(plane, bridge.dimension))),
        points.map((point) => inPlane(plane, point)),
        kernel,
      ),
    means: mean.toList().map((exact, i) => ({
      exact,
      measured: exact + average((x) => x[i]),
      standardError: errorOf(covariance.at(i, i)),
    })),
    covariances: range(axes.rows).flatMap((row) =>
      range(row + 1).map((column) => {
        const exact = covariance.at(row, column);
        const standardError = errorOf(fourthMoment(visible, mean.toList(), row, column) - exact ** 2);
        return { row, column, exact, measured: average((x) => x[row] * x[column]), standardError };
      }),
    ),
    weights: hasModeWeights(leg, time) ? compareWeights(leg, marginal, points) : [],
  };
}

function compareWeights({ target, targetCount }: Leg, marginal: Mixture, points: Rows): Comparison[] {
  const responsibilities = responsibilitiesOf(marginal, targetCount);
  const measured = meanOfRows(points.map(responsibilities));
  const nodes = nodesOf(marginal, NODE_BUDGET);
  const atNodes = nodes.points.map(responsibilities);
  const count = points.length;
  return weightsOf(target).map((exact, k) => {
    // A responsibility with mean p has a variance of at most p (1 − p), reached if it is always 0 or 1. The term 4 /
    // count allows for the long tail of a small count of particles.
    const isRare = nodes.sampled && exact * atNodes.length < FEWEST_NODES;
    const variance = isRare
      ? exact * (1 - exact) + 4 / count
      : varianceOver(
          nodes,
          atNodes.map((shares) => shares[k]),
        );
    return { exact, measured: measured[k], standardError: Math.sqrt(variance / count) };
  });
}

function compareOverlap(marginal: Mixture, points: Rows, kernel: Kernel): Comparison {
  const Omega = Matrix.fromRows(kernel.covariance);
  const precision = Omega.inverse();
  const exact = overlapOf(marginal, kernel).value;
  // Squaring a Gaussian kernel gives the kernel with half the covariance.
  const square = overlapOf(marginal, { ...kernel, covariance: Omega.scale(0.5).toRows() }).value;
  const values = points
    .map((point) => minus(point, kernel.centre))
    .map((offset) => Math.exp(-dot(offset, precision.apply(offset)) / 2));
  return {
    exact,
    measured: sum(values) / points.length,
    standardError: Math.sqrt(Math.max(square - exact ** 2, 0) / points.length),
  };
}
