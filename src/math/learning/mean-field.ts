/**
 * Mean-field guide points (Chertkov, arXiv:2605.00007): each guide point ν_k is the cloud's own mean, averaged over
 * interval k. Of all guide points, these give the least effort plus potential cost.
 *
 * The averaged means are an affine function A ν + b of the guide points, so the condition is one linear system, (I − A)
 * ν = b. Its matrix is symmetric and positive in the inner product Σ h_k ν_kᵀ β_k ν_k, where h_k is the length of
 * interval k. Conjugate gradients solve the system without forming the matrix, at the cost of one cascade per step.
 */

import { solverFor } from "../bridge/bridge.ts";
import { marginalMean } from "../bridge/marginal.ts";
import { componentsOf, asMixture, mixtureOf, momentsOf } from "../bridge/mixture.ts";
import { coefficientsOf } from "../bridge/segment.ts";
import { Matrix } from "../linalg/matrix.ts";
import { dot, minus, plus, range, scaled, sum, zeros, type Rows, type Vector } from "../linalg/vector.ts";
import { timeNodes } from "../metrics/time-quadrature.ts";
import { batchesOf, instantsOf } from "../metrics/time-samples.ts";
import { atomsOf, dimensionOf, intervalAt, type BridgeProblem, type Component } from "../model.ts";

/** Conjugate gradients stop when the residual has shrunk by this factor. */
const TOLERANCE = 1e-11;
const MAX_STEPS = 1000;

/**
 * Replaces the source with a point, and each waypoint and the target with a single Gaussian. This leaves the cloud's
 * mean unchanged, because with independent or matched coupling it depends only on their means.
 */
function withSingleGaussians(problem: BridgeProblem): BridgeProblem {
  const single = (components: readonly Component[]): Component[] =>
    componentsOf(asMixture(momentsOf(mixtureOf(components))));
  return {
    protocol: problem.protocol,
    source: { kind: "point", position: single(atomsOf(problem))[0].mean },
    coupling: "independent",
    waypoints: problem.waypoints.map(({ time, components }) => ({ time, components: single(components) })),
    target: { components: single(problem.target.components) },
  };
}

/** Returns one guide point per interval. */
export function meanFieldGuides(problem: BridgeProblem): Rows {
  const { breaks, intervals } = problem.protocol;
  const d = dimensionOf(problem);
  const solve = solverFor(withSingleGaussians(problem));
  const given = intervals.map(coefficientsOf);
  const lengths = intervals.map((_, k) => breaks[k + 1] - breaks[k]);
  const guideOf = (guides: Vector, k: number): Vector => guides.slice(k * d, (k + 1) * d);
  const first = solve(given);
  const batches = batchesOf(
    first,
    first.legs.flatMap((leg) => timeNodes(leg)),
  );

  const averagesUnder = (guides: Vector): Vector => {
    const bridge = solve(given.map((own, k) => ({ ...own, nu: Matrix.column(guideOf(guides, k)) })));
    const averages = intervals.map(() => zeros(d));
    for (const batch of batches) {
      const k = intervalAt(breaks, batch[0].time);
      instantsOf(bridge, batch).forEach(({ leg, conditional }, n) => {
        averages[k] = plus(averages[k], marginalMean(leg, conditional).toList(), batch[n].weight / lengths[k]);
      });
    }
    return averages.flat();
  };
  const inner = (a: Vector, b: Vector): number =>
    sum(given.map(({ beta }, k) => lengths[k] * dot(guideOf(a, k), beta.apply(guideOf(b, k)))));

  const b = averagesUnder(zeros(intervals.length * d));
  const solution = conjugateGradients((guides) => plus(minus(guides, averagesUnder(guides)), b), b, inner);
  // Where β is zero, a guide point has no effect and its solved value is arbitrary. One more pass sets it to the
  // cloud's mean.
  const guides = averagesUnder(solution);
  return range(intervals.length).map((k) => guideOf(guides, k));
}

function conjugateGradients(times: (x: Vector) => Vector, b: Vector, inner: (a: Vector, b: Vector) => number): Vector {
  let x: Vector = zeros(b.length);
  let residual = b;
  let direction = b;
  let square = inner(b, b);
  const enough = TOLERANCE ** 2 * square;
  for (let n = 0; n < MAX_STEPS && square > enough; n++) {
    // `times` adds and subtracts b, so a very small direction would be lost to rounding. The direction is therefore
    // scaled to the size of b, and the result is scaled back.
    const factor = Math.sqrt(inner(b, b) / inner(direction, direction));
    const image = scaled(times(scaled(direction, factor)), 1 / factor);
    const length = square / inner(direction, image);
    if (!(length > 0 && length < Infinity)) break;
    [x, residual] = [plus(x, direction, length), plus(residual, image, -length)];
    const next = inner(residual, residual);
    [direction, square] = [plus(residual, direction, next / square), next];
  }
  return x;
}
