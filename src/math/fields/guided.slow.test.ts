import { expect, test } from "vitest";
import { modelOf } from "../../../test/support/diffusion.ts";
import { coupledProblem } from "../../../test/support/random-problem.ts";
import { standardScore, worstScore } from "../../../test/support/statistics.ts";
import { setClass, setGuidance } from "../../problem/diffusion.ts";
import { exploding, setSchedule } from "../../problem/schedules.ts";
import { stepTableFor } from "../../problem/step-table.ts";
import { solveBridge } from "../bridge/bridge.ts";
import { bridgeOfClass } from "../bridge/classes.ts";
import { dot } from "../linalg/vector.ts";
import { tiltedDensityOf } from "../metrics/guidance.ts";
import { Cloud } from "../particles/cloud.ts";

const cloudOf = (bridge, stepping, count = 4096) => new Cloud(stepTableFor(bridge, stepping), { seed: 1, count });

/** Bradley and Nakkiran, arXiv:2408.09000: the data are N(0, 2), and the class is a very rare N(0, 1). */
const rare = solveBridge(
  setSchedule(exploding(200, 500, 0.01))(
    modelOf([
      { weight: 1 - 1e-14, mean: [0], covariance: [[2]] },
      { weight: 1e-14, mean: [0], covariance: [[1]], class: "rare" },
    ]),
  ),
);
const odeVariance = (w) => 2 ** (1 - w);
const sdeVariance = (w) => (2 - 2 ** (2 - 2 * w)) / (2 * w - 1);

test.each(
  [1, 2, 3].flatMap((weight) => [
    ["dpm-solver", 1, weight, odeVariance(weight)],
    ["ddim", 1, weight, odeVariance(weight)],
    ["heun", 0, weight, odeVariance(weight)],
    ["ddpm", 1, weight, sdeVariance(weight)],
    ["euler", 1, weight, sdeVariance(weight)],
  ]),
)(
  "%s at a stochasticity of %i and a weight of %i ends with the known variance %f",
  (integrator, stochasticity, weight, variance) => {
    const stepping = { integrator, stochasticity, steps: 1600, guidance: { class: "rare", weight } };
    const squares = cloudOf(rare, stepping, 8192)
      .pointsAt(1)
      .map(([x]) => x ** 2);
    expect(standardScore(squares, variance)).toBeLessThan(4);
    if (weight === 3) expect(standardScore(squares, 2 / (weight + 1))).toBeGreaterThan(10);
  },
);

test.each([0.5, 3, 10])("at a weight of %f the tilted density has the variance 2 / (w + 1)", (weight) => {
  const { axes, masses } = tiltedDensityOf(rare, { class: "rare", weight });
  expect(
    dot(
      masses,
      axes[0].map((x) => x ** 2),
    ),
  ).toBeCloseTo(2 / (weight + 1), 4);
});

const withClass = (problem) => setClass(0, "first")(setClass(2, "first")(problem));
const PROBLEMS = [
  ["a point", { source: "point", coupling: "independent" }],
  ["independent mixtures", { coupling: "independent" }],
  ["matched mixtures", { coupling: "matched" }],
  ["a Schrödinger bridge", { coupling: "schrodinger" }],
].map(([name, options]) => [name, solveBridge(withClass(coupledProblem(5, { components: 3, ...options })))]);

test.each(PROBLEMS)("from %s, a weight of 1 samples the class, and 0 ignores it", (_, bridge) => {
  for (const [integrator, steps] of [
    ["exact", 4],
    ["heun", 400],
  ]) {
    const cloud = cloudOf(bridge, { integrator, steps, guidance: { class: "first" } });
    for (const share of [0.5, 1]) {
      const time = share * bridge.horizon;
      expect(worstScore(bridgeOfClass(bridge, "first"), time, cloud.positionsAt(time))).toBeLessThan(4);
    }
  }
  const [ignored, plain] = [{ class: "first", weight: 0, from: 0.1 }, undefined].map((guidance) =>
    cloudOf(bridge, { integrator: "euler", steps: 50, guidance }, 8).pointsAt(bridge.horizon),
  );
  expect(ignored).toEqual(plain);
});

test("before its window, guidance leaves the class's own paths", () => {
  const [, bridge] = PROBLEMS[2];
  const { horizon } = bridge;
  const [late, exact] = [{ weight: 5, from: horizon / 2 }, {}].map((guidance) =>
    cloudOf(bridge, { integrator: "euler", steps: 100, guidance: { class: "first", ...guidance } }, 8),
  );
  expect(late.pointsAt(0.49 * horizon)).toEqual(exact.pointsAt(0.49 * horizon));
  expect(late.pointsAt(horizon)).not.toEqual(exact.pointsAt(horizon));
});

test("the guidance follows a class that is renamed, and ends with one that is removed", () => {
  const guided = setGuidance({ weight: 3 })(setClass(1, "cat")(coupledProblem(5)));
  expect(["kitten", ""].map((name) => setClass(1, name)(guided).simulation.guidance)).toEqual([
    { class: "kitten", weight: 3 },
    undefined,
  ]);
});
