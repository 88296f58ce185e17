import { expect, test } from "vitest";
import { sharesEntering } from "../../../test/support/entries.ts";
import { addMomentum } from "../../problem/edits/momentum.ts";
import { addObstacle, setPlane } from "../../problem/edits/obstacles.ts";
import { blankProblem, equalComponents, evenProtocol, problemOf, round } from "../../problem/presets/build.ts";
import { solveBridge } from "../bridge/bridge.ts";
import { risksOf } from "./risk.ts";

const riskOf = (problem) => risksOf(solveBridge(problem), problem.objective).estimates[0];

test("an obstacle so large that it is a wall has the risk exp(−2 d²) that a Brownian bridge has", () => {
  const problem = problemOf({
    protocol: evenProtocol(1, () => ({ nu: [0, 0] })),
    source: { kind: "point", position: [0, 0] },
    target: { components: equalComponents([[1, 0]], round(1e-6)) },
  });
  const { value, standardError } = riskOf(addObstacle([0, 2000.5], 1000)(problem));
  expect(Math.abs(value - Math.exp(-2 * 0.5 ** 2)) / standardError).toBeLessThan(3);
});

test("the risk of any obstacle counts a path once, whether the obstacles coincide or lie on opposite sides", () => {
  const problem = addObstacle([1.5, 1.2], 0.2)(blankProblem(2));
  const [same, opposite] = [1.2, -1.2].map((y) => {
    const both = addObstacle([1.5, y], 0.2)(problem);
    const { estimates, ofAny } = risksOf(solveBridge(both), both.objective);
    return ofAny.value / (estimates[0].value + estimates[1].value);
  });
  expect(same).toBe(0.5);
  expect(opposite).toBeCloseTo(1, 1);
});

const slanted = (problem) => ({
  ...problem,
  objective: {
    ...problem.objective,
    obstacles: [
      {
        position: [1.5, 0.75],
        covariance: [
          [0.1, 0.05],
          [0.05, 0.05],
        ],
        weight: 1,
      },
    ],
  },
});

test.each([
  ["a slanted ellipse", slanted(blankProblem(2)), 8000],
  ["a slanted ellipse, with momentum", slanted(addMomentum(blankProblem(2))), 1000],
  ["another plane of three dimensions", setPlane([2, 0])(addObstacle([0.7, 1.5], 0.25)(blankProblem(3))), 8000],
])("for %s, the risk is the share of finely stepped paths that enter", (_, problem, steps) => {
  const { value, standardError } = riskOf(problem);
  const [counted] = sharesEntering(problem, steps, 1024);
  expect([value > 0.1, value < 0.9]).toEqual([true, true]);
  expect(Math.abs(value - counted) / Math.hypot(standardError, Math.sqrt((value * (1 - value)) / 1024))).toBeLessThan(
    3,
  );
});
