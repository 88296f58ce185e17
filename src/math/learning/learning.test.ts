import { describe, expect, test } from "vitest";
import { expectClose } from "../../../test/support/close.ts";
import { expectGradient, rawLoss } from "../../../test/support/gradients.ts";
import { randomNumbers, randomProblem } from "../../../test/support/random-problem.ts";
import { experiments, vectorProblem } from "../../../test/support/vectors.ts";
import { solveBridge } from "../bridge/bridge.ts";
import { symmetricSpectrum } from "../linalg/eigen.ts";
import { plus, scaledIdentityRows } from "../linalg/vector.ts";
import { obstacleSamples, obstacleSampling, overlapWith } from "../metrics/obstacles.ts";
import { sumOver } from "../metrics/time-samples.ts";
import { adam, followRule, plainDescent } from "./first-order.ts";
import { lbfgs } from "./lbfgs.ts";
import { Learner, lossFor } from "./learner.ts";
import { DEFAULT_LEARNING, PARAMETERS } from "./settings.ts";

const learnerOf = (problem, settings = {}) => new Learner(problem, { ...DEFAULT_LEARNING, ...settings });
const EVERYTHING = { ...DEFAULT_LEARNING, parameters: "free", learnSigma: true, learnKappa: true };

describe.each(["e1", "e2", "e2-mixture"])("%s", (name) => {
  const problem = vectorProblem(`${name}-baseline`);
  const { start, minimum } = experiments[name];

  test("starts with the reference losses and gradient", () => {
    const loss = lossFor(problem, DEFAULT_LEARNING);
    const {
      losses: { total, corridor },
      gradient,
    } = loss.withGradientAt(loss.start);
    expectClose([total, corridor], [start.totalLoss, start.corridorLoss], 1e-12);
    expectClose(gradient, start.gradient, 1e-7, "gradient", 0.66);
  });

  test("reaches the reference minimum in under 100 steps", () => {
    const { bestLosses, history } = learnerOf(problem).finish();
    expect(Math.abs(bestLosses.total - minimum.totalLoss)).toBeLessThan(1e-5);
    expect(Math.abs(bestLosses.corridor - minimum.corridorLoss)).toBeLessThan(1e-5);
    expect(history.length).toBeLessThan(100);
  });
});

test.each([
  ["e1", "0.4540"],
  ["e2", "0.5076"],
])("300 Adam steps on %s give %s", (name, loss) => {
  const { history, bestLosses } = learnerOf(vectorProblem(`${name}-baseline`), { optimizer: "adam" }).finish();
  expect([history.length, history.at(-1).corridor.toFixed(4), bestLosses.corridor.toFixed(4)]).toEqual([
    301,
    loss,
    loss,
  ]);
});

function withObjective(seed, source, beta) {
  const problem = randomProblem(seed, { source });
  const { breaks, intervals } = problem.protocol;
  const { vector, definite } = randomNumbers(seed + 100);
  const knots = [0, breaks.at(-1)].map((time) => ({ time, position: vector(2, 0.5), velocity: vector(2) }));
  const objective = {
    corridor: { knots, along: 1.2, across: 0.7, until: 9 },
    obstacles: [{ position: vector(2, 0.5), covariance: definite(2, 0.4), weight: 5 }],
    aims: [],
    plane: [0, 1],
  };
  return {
    ...problem,
    objective,
    protocol: { breaks, intervals: intervals.map((interval) => ({ ...interval, beta: beta ?? interval.beta })) },
  };
}

describe.each([
  ["dense β from a point", withObjective(1, "point")],
  ["dense β from samples", withObjective(2, "samples")],
  ["dense β from a mixture", withObjective(3, "mixture")],
  ["a waypoint", { ...withObjective(7, "mixture"), waypoints: [{ time: 0.5, ...randomProblem(8).target }] }],
  ["β = 0", withObjective(4, "point", scaledIdentityRows(2, 0))],
  ["isotropic β", withObjective(5, "mixture", scaledIdentityRows(2, 7))],
  [
    "a stiff β, whose segments are doubled",
    withObjective(6, "point", [
      [900, 300],
      [300, 200],
    ]),
  ],
])("the gradient agrees with central differences at %s", (_, problem) => {
  test("for every entry of β, ν, σ and κ", () => {
    const loss = rawLoss(problem);
    expectGradient(loss, loss.start);
  });

  test.each(["beta", "sigma", "nu", "kappa"])("and would not if %s were cut off from the tape", (name) => {
    const loss = rawLoss(problem, {}, name);
    const check = () => expectGradient(loss, loss.start);
    // With no stiffness a guide point has no effect, so its true gradient is zero and cutting it off changes nothing.
    const isIdle = name === "nu" && problem.protocol.intervals[0].beta[0][0] === 0;
    if (isIdle) check();
    else expect(check).toThrow(/gradient\[\d+\] is 0, not/);
  });

  test.each(PARAMETERS)("for the %s parameters, with σ and κ", (parameters) => {
    const loss = lossFor(problem, { ...EVERYTHING, parameters });
    expectGradient(loss, plus(loss.start, randomNumbers(7).vector(loss.start.length, 0.1)));
  });
});

test("free parameters begin at the user's protocol, and stay valid and bounded wherever they go", () => {
  const problem = withObjective(1, "point");
  const loss = lossFor(problem, EVERYTHING);
  const numbers = ({ intervals }) => intervals.map(Object.values);
  expectClose(numbers(loss.protocolAt(loss.start)), numbers(problem.protocol), 1e-13);
  loss.protocolAt(randomNumbers(1).vector(loss.start.length, 50)).intervals.forEach(({ beta, nu, sigma, kappa }, k) => {
    const [least, most] = symmetricSpectrum(beta).values;
    expect([
      least >= 0,
      most <= 60,
      kappa >= 0.1 - 1e-12 && kappa <= 4 + 1e-12,
      sigma.flat().every((entry) => Math.abs(entry) <= 3),
    ]).toEqual([true, true, true, true]);
    expectClose(plus(nu, problem.protocol.intervals[k].nu, -1), [0, 0], 3 + 1e-12);
  });
});

test("free learning leaves β = 0, and works with one interval", () => {
  const e1 = vectorProblem("e1-baseline");
  const protocol = { breaks: [0, 1], intervals: [{ ...e1.protocol.intervals[4], beta: scaledIdentityRows(2, 0) }] };
  const { history, bestLosses } = learnerOf({ ...e1, protocol }, { parameters: "free" }).finish();
  expect(bestLosses.corridor).toBeLessThan(history[0].corridor - 0.3);
});

test("a thin obstacle in the way of a fast, quiet cloud is not jumped", () => {
  const e1 = vectorProblem("e1-baseline");
  const protocol = {
    breaks: [0, 1],
    intervals: [{ ...e1.protocol.intervals[0], beta: scaledIdentityRows(2, 0), kappa: 1e-5 }],
  };
  const target = { components: [{ weight: 1, mean: [3, 0], covariance: scaledIdentityRows(2, 1e-5) }] };
  const bridge = solveBridge({ ...e1, protocol, target });
  const wall = [
    {
      position: [1.51, 0],
      covariance: [
        [4e-4, 0],
        [0, 100],
      ],
      weight: 1,
    },
  ];
  // At speed 3, the time spent in a wall of standard deviation 0.02 is √(2π) · 0.02 / 3.
  expectClose(
    sumOver(
      bridge,
      obstacleSamples(
        bridge,
        overlapWith(wall[0], [0, 1]),
        obstacleSampling(bridge, { obstacles: wall, plane: [0, 1] }),
      ),
    ),
    (Math.sqrt(2 * Math.PI) * 0.02) / 3,
    1e-6,
    "",
    0,
  );
});

test.each([
  ["L-BFGS", (evaluate, start) => lbfgs(evaluate, start)],
  ["Adam", (evaluate, start) => followRule(evaluate, start, adam(50, 1), 20)],
  ["plain descent", (evaluate, start) => followRule(evaluate, start, plainDescent(50), 20)],
])("%s backs off a step that gives a non-finite loss", (_, optimise) => {
  const evaluate = ([x]) => ({ total: x < 0.2 ? (x - 1) ** 2 : NaN, gradient: [2 * (x - 1)] });
  const steps = [...optimise(evaluate, { ...evaluate([0]), point: [0] })];
  expect(steps.every(({ total }) => Number.isFinite(total))).toBe(true);
  expect(steps.at(-1).point[0]).toBeGreaterThan(0.19);
});
