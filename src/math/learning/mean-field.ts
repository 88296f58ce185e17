/**
 * Mean-field guides (Chertkov, arXiv:2605.00007): each guide ν_k is the cloud's own mean, averaged over interval k. They
 * minimise effort plus potential cost over the guides.
 *
 * Those averages are affine in the guides, A ν + b, so this is one linear system, (I − A) ν = b. Its matrix is symmetric
 * and positive in the inner product Σ h_k ν_kᵀ β_k ν_k, with h_k an interval's length. Conjugate gradients solve it
 * without forming it, at one cascade per step.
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

/** Of the residual, relative to where it began. */
const TOLERANCE = 1e-11;
const MAX_STEPS = 1000;

/** The mean depends on the ends' means alone, under either coupling, so one Gaussian stands for each end. */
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

/** One guide per interval. */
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
  // Where β is zero a guide has no effect and the solution is arbitrary, so one more pass sets it to the cloud's average.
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
    // `times` takes a difference from b, which would swamp a direction that has become small.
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
