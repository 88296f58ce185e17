/** Tests a leg in which each pair has its own start and end Gaussians, which differ from the problem's components. */

import { expect, test } from "vitest";
import { expectClose } from "../../../test/support/close.ts";
import { coupledProblem, randomNumbers } from "../../../test/support/random-problem.ts";
import { worstScore } from "../../../test/support/statistics.ts";
import { INTEGRATORS } from "../integrators/index.ts";
import { Matrix } from "../linalg/matrix.ts";
import { dot, plus, sum, unitVector } from "../linalg/vector.ts";
import { Cloud } from "../particles/cloud.ts";
import { StepTable } from "../particles/step-table.ts";
import { solveBridge } from "./bridge.ts";
import { evaluate } from "./evaluate.ts";
import { legOf } from "./leg.ts";
import { marginalAt, momentsAt } from "./marginal.ts";
import { componentsOf, momentsOf } from "./mixture.ts";

const asked = solveBridge(coupledProblem(7));
const random = randomNumbers(8);

/**
 * Builds a group of pairs with random means. Measured from its means, each pair's start z and end y have a joint
 * density of the form exp(−½ zᵀ P z + yᵀ R⁻¹ F z − ½ yᵀ Q y).
 */
function groupOf(members, weights) {
  const { F, R } = asked.legs[0].cascade.suffixes[0];
  const pull = R.solve(F);
  const [endPrecision, startPrecision] = [0, 1].map(() => Matrix.fromRows(random.definite(2, 8)));
  const Q = endPrecision.inverse();
  const S = startPrecision.inverse();
  const cross = Q.times(pull).times(S);
  const endsWith = (covariance) => ({
    covariance,
    means: Matrix.fromColumns(members.map(() => random.vector(2))),
    weights,
    members,
  });
  const own = [...members.keys()];
  return {
    source: endsWith(S),
    target: endsWith(Q.plus(Q.times(pull).sandwich(S))),
    columns: { starts: own, ends: own },
    ...{ cross, endPrecision, weights, members, endings: members.map((member) => member % 3) },
  };
}

// One of the 2 × 3 pairs has a negligible weight. Each ending's total weight is the same as in the problem.
const [first, second, third] = componentsOf(asked.legs[0].target).map(({ weight }) => weight);
const pairs = [
  groupOf([0, 1, 4, 5], [0.3 * first, 1e-12, second - 1e-12, 0.6 * third]),
  groupOf([2, 3], [0.4 * third, 0.7 * first]),
];
const [departure, arrival] = ["source", "target"].map((end) => pairs.map((group) => group[end]));
const bridge = { ...asked, legs: [legOf(asked.legs[0], asked.legs[0].target, { pairs, departure, arrival })] };

test("the marginal at either end is that of the pairs, and the cloud's moments are theirs in between", () => {
  for (const [time, law] of [
    [0, departure],
    [bridge.horizon, arrival],
  ])
    for (const key of ["mean", "covariance"]) {
      const found = evaluate(bridge, time, []).marginal.components;
      const wanted = componentsOf(law);
      expectClose(
        found.map((part) => part[key]),
        wanted.map((part) => part[key]),
        1e-10,
      );
    }
  for (const key of ["mean", "covariance"])
    expectClose(momentsAt(bridge, 0.4)[key], momentsOf(marginalAt(bridge, 0.4))[key], 1e-9);
});

test("their velocity carries their density: ∂ log p / ∂t + v · score + div v = 0", () => {
  const x = momentsAt(bridge, 0.4).mean.toList();
  const at = (t, point) => evaluate(bridge, t, [point]);
  const h = 1e-6;
  const change = (at(0.4 + h, x).logDensity[0] - at(0.4 - h, x).logDensity[0]) / (2 * h);
  const slopes = x.map((_, j) => {
    const [after, before] = [h, -h].map((step) => at(0.4, plus(x, unitVector(2, j), step)).velocity[0][j]);
    return (after - before) / (2 * h);
  });
  const { velocity, score } = at(0.4, x);
  expectClose([dot(velocity[0], score[0]) + sum(slopes)], [-change], 1e-6);
});

test.each(INTEGRATORS)("particles by $name start and land on them, within 4 standard errors of 2,048", (integrator) => {
  const cloud = new Cloud(new StepTable(bridge, integrator, 400), { seed: 1, count: 2048 });
  for (const time of [0, 0.4, bridge.horizon])
    expect(worstScore(bridge, time, cloud.positionsAt(time))).toBeLessThan(4);
  expect(worstScore(asked, bridge.horizon, cloud.positionsAt(bridge.horizon))).toBeGreaterThan(10);
});
