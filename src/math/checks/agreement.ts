/**
 * Compares particles with the exact marginal, for the lab's Accuracy panel. For each statistic f, it gives the particles'
 * average of f, the exact E f, and the standard error √(Var f / N) that N perfect samples would have.
 * It costs O(N d²) per group of the marginal.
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

/** An average over the particles, beside what the exact marginal says of it. */
export interface Comparison {
  readonly exact: number;
  readonly measured: number;
  /** That of as many perfect samples. It comes from the exact law, so wrong particles cannot enlarge it. */
  readonly standardError: number;
}

export interface Agreement {
  readonly count: number;
  readonly means: Comparison[];
  readonly covariances: (Comparison & { readonly row: number; readonly column: number })[];
  /** The leg whose endings the weights are of. */
  readonly leg: number;
  /** The responsibilities averaged over the particles. Empty while the marginal has no density. */
  readonly weights: Comparison[];
  /** The overlap with the kernel, if one was given. */
  readonly overlap?: Comparison;
}

const NODE_BUDGET = 1e6;
/** With fewer draws than this bound for an ending, they may all miss where its responsibility varies. A bound is used instead. */
const FEWEST_NODES = 30;

/** Means and covariances are taken along the rows of `axes`; weights use every coordinate. */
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
    // A responsibility varies most if it is only ever 0 or 1. The added term allows for the long tail of a small count.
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
  // The kernel's square is the kernel of half the covariance.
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
