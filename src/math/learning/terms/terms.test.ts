import { describe, expect, test } from "vitest";
import { expectClose } from "../../../../test/support/close.ts";
import { rawLoss, slopeAlong } from "../../../../test/support/gradients.ts";
import { coupledProblem, randomNumbers, withSingularNoise } from "../../../../test/support/random-problem.ts";
import { couplingVectors, vectorProblem } from "../../../../test/support/vectors.ts";
import { drawCorridor } from "../../../problem/edits/corridor.ts";
import { addMomentum } from "../../../problem/edits/momentum.ts";
import { addObstacle } from "../../../problem/edits/obstacles.ts";
import { blankProblem } from "../../../problem/presets/build.ts";
import { solveBridge } from "../../bridge/bridge.ts";
import { momentsAt } from "../../bridge/marginal.ts";
import { dot, linspace, scaledIdentityRows, sum } from "../../linalg/vector.ts";
import { commitmentCurve, COMMITMENT_BUDGET } from "../../metrics/commitment.ts";
import { costsOf, perStartEffortOf } from "../../metrics/costs.ts";
import { dimensionOf, midpointsOf } from "../../model.ts";
import { EMPTY_OBJECTIVE } from "../../objective.ts";
import { lossFor } from "../learner.ts";
import { DEFAULT_LEARNING, PARAMETERS } from "../settings.ts";
import { LOSS_TERMS } from "./index.ts";

/** For each term, the objective and settings under which it is the whole loss. */
function alone(problem) {
  const d = dimensionOf(problem);
  const horizon = problem.protocol.breaks.at(-1);
  const { vector, definite } = randomNumbers(5);
  const aim = (fields) => [{ aims: [{ time: 0.6 * horizon, weight: 2, ...fields }] }];
  const knots = [0, horizon].map((time) => ({ time, position: vector(2, 0.5), velocity: vector(2) }));
  const plane = d > 2 ? [2, 0] : [0, 1];
  const obstacle = { position: vector(2, 0.5), covariance: definite(2, 0.4), weight: 5 };
  return {
    corridor: d > 1 && [{ plane, corridor: { knots, along: 1.2, across: 0.7, until: 9 } }],
    obstacles: d > 1 && [{ plane, obstacles: [obstacle] }],
    clearance: d > 1 && [{ plane, obstacles: [{ ...obstacle, risk: 0.05 }] }],
    // The detour term needs a direct route, and has its own test below.
    detour: false,
    effort: [{}, { effortWeight: 1 }],
    potential: [{}, { potentialWeight: 1 }],
    pass: aim({ kind: "pass", position: vector(d) }),
    variance: aim({ kind: "variance", value: 3, block: "last" }),
    branching: aim({ kind: "branching", block: "last" }),
    commitment: aim({ kind: "commitment", value: 0.95 }),
  };
}

const withBlocks = (problem) => ({
  ...problem,
  blocks: [
    ...(dimensionOf(problem) > 1 ? [{ name: "first", size: dimensionOf(problem) - 1 }] : []),
    { name: "last", size: 1 },
  ],
});

const lossOf = (problem, objective, settings) =>
  rawLoss({ ...problem, objective: { ...EMPTY_OBJECTIVE, ...objective } }, settings);
const valuesOf = (problem, objective, settings) => {
  const loss = lossOf(problem, objective, settings);
  return loss.at(loss.start);
};

function withoutFirstEnding(problem) {
  const [first, ...rest] = problem.target.components;
  return { ...problem, target: { components: [{ ...first, weight: 0 }, ...rest] } };
}

describe.each([
  ["a point in 3-D", coupledProblem(1, { dimension: 3, source: "point", coupling: "independent" })],
  ["samples in the plane", coupledProblem(2, { source: "samples", coupling: "independent" })],
  ["an independent mixture with a waypoint", coupledProblem(3, { coupling: "independent", shares: [0.4] })],
  ["matched ends in the plane", coupledProblem(4)],
  ["matched ends in 3-D, with waypoints", coupledProblem(5, { dimension: 3, shares: [0.3, 0.8] })],
  [
    "a point, under a singular noise",
    withSingularNoise(coupledProblem(7, { dimension: 3, source: "point", coupling: "independent" })),
  ],
  [
    "matched ends with a waypoint, under a singular noise",
    // Every pair of this plan carries weight, so the commitment term and its definition use the same draws.
    withSingularNoise(coupledProblem(9, { dimension: 3, shares: [0.5] })),
  ],
  ["matched ends on a line, with a zero weight", withoutFirstEnding(coupledProblem(6, { dimension: 1 }))],
])("from %s, with β and σ that do not commute", (_, given) => {
  const problem = withBlocks(given);
  const cases = alone(problem);

  test.each(LOSS_TERMS.map(({ name }) => name).filter((name) => cases[name] !== false))(
    "the %s term has the gradient that differences give",
    (name) => {
      const loss = lossOf(problem, ...cases[name]);
      const { gradient, losses } = loss.withGradientAt(loss.start);
      expectClose(losses.total, loss.at(loss.start).total, 1e-13);
      expect(losses[name]).toBeGreaterThan(0);
      const directions = [1, 2, 3].map((seed) => randomNumbers(seed).vector(gradient.length, 0.5));
      const slopes = directions.map((direction) => slopeAlong(loss, loss.start, direction));
      expect(Math.hypot(...slopes)).toBeGreaterThan(1e-3);
      expectClose(
        directions.map((direction) => dot(gradient, direction)),
        slopes,
        2e-8,
        "slope",
      );
    },
  );

  test.each(PARAMETERS.filter((name) => name !== "paper"))(
    "so have all terms together, in the %s parameters",
    (parameters) => {
      const objective = { obstacles: [], aims: Object.values(cases).flatMap((each) => each[0]?.aims ?? []) };
      const more = { parameters, learnSigma: true, learnKappa: true, effortWeight: 1, potentialWeight: 0.5 };
      const loss = lossFor({ ...problem, objective }, { ...DEFAULT_LEARNING, ...more });
      const direction = randomNumbers(1).vector(loss.start.length, 0.1);
      expectClose(
        dot(loss.withGradientAt(loss.start).gradient, direction),
        slopeAlong(loss, loss.start, direction),
        2e-8,
      );
    },
  );

  test("each term has the value of its definition", () => {
    const bridge = solveBridge(problem);
    const valueOf = (name) => valuesOf(problem, ...cases[name])[name];
    const [{ time, position }] = cases.pass[0].aims;
    const { mean, covariance } = momentsAt(bridge, time);
    const last = (at) => momentsAt(bridge, at).covariance.diagonal().at(-1);
    expectClose(valueOf("pass"), covariance.trace() + sum(mean.toList().map((x, i) => (x - position[i]) ** 2)), 1e-12);
    expectClose(valueOf("variance"), Math.log(last(time) / 3) ** 2, 1e-12);
    expectClose(valueOf("commitment"), (commitmentCurve(bridge, COMMITMENT_BUDGET.fine)(time).value - 0.95) ** 2, 1e-9);
    expectClose(valueOf("potential"), costsOf(bridge).potentialCost, 1e-6);

    const excess = (at) => Math.log((2 * last(at)) / last(bridge.horizon)) - Math.log(at / time) / 2;
    // With s = t u⁴, the midpoint rule copes with the logarithm at s = 0.
    const ceiling = midpointsOf(linspace(0, 1, 401)).map(
      (u) => (u ** 3 * Math.max(0, excess(time * u ** 4)) ** 2) / 100,
    );
    expectClose(valueOf("branching"), excess(time) ** 2 + sum(ceiling), 1e-3);
  });
});

test("a sharp plan, some of whose pairs carry nothing, has the right gradient", () => {
  const given = coupledProblem(7, { components: 4 });
  const intervals = given.protocol.intervals.map((interval) => ({ ...interval, kappa: 0.01 }));
  const problem = { ...given, protocol: { ...given.protocol, intervals } };
  const [{ pairs, significantPairs }] = solveBridge(problem).legs;
  expect(significantPairs.flatMap(({ members }) => members).length).toBeLessThan(
    pairs.flatMap(({ members }) => members).length,
  );
  const loss = lossOf(problem, alone(problem).pass[0], { effortWeight: 0.01 });
  const direction = randomNumbers(1).vector(loss.start.length, 0.01);
  expectClose(dot(loss.withGradientAt(loss.start).gradient, direction), slopeAlong(loss, loss.start, direction), 2e-8);
});

test.each(couplingVectors.filter(({ report }) => report.pairEffort))(
  "the effort of $name is the reference's effort of the pairs",
  ({ problem, report }) =>
    expectClose(valuesOf(problem, {}, { effortWeight: 1 }).effort, report.pairEffort, 1e-3, "", 0),
);

test("from a point, the effort exceeds the control effort by one constant, however stiff the protocol", () => {
  const e1 = vectorProblem("e1-baseline");
  const excesses = [0, 3, 60, 5000].map((stiffness) => {
    const intervals = e1.protocol.intervals.map((own) => ({ ...own, beta: scaledIdentityRows(2, stiffness) }));
    const problem = { ...e1, protocol: { ...e1.protocol, intervals } };
    return valuesOf(problem, {}, { effortWeight: 1 }).effort - perStartEffortOf(solveBridge(problem)).value;
  });
  expectClose(
    excesses,
    excesses.map(() => excesses[0]),
    1e-3,
  );
});

test.each(PARAMETERS)(
  "with momentum, the %s parameters have the gradient that differences give, with a detour and a learned noise",
  (parameters) => {
    const problem = addMomentum(
      drawCorridor([
        [0, 0],
        [1.5, 0.6],
        [3, 0],
      ])(addObstacle([1.5, 0.2], 0.2, 0.05)(blankProblem(2))),
    );
    const settings = { ...DEFAULT_LEARNING, parameters, learnKappa: true, maxNoise: 100, effortWeight: 0.1 };
    const loss = lossFor(problem, settings, undefined, {
      margins: [1],
      direct: { route: [{ time: 0.4, position: [1, 1] }], unit: 1 },
    });
    const { gradient, losses } = loss.withGradientAt(loss.start);
    expect(Math.min(losses.detour, losses.clearance, losses.corridor, losses.effort)).toBeGreaterThan(0);
    const directions = [1, 2, 3].map((seed) => randomNumbers(seed).vector(gradient.length, 0.5));
    expectClose(
      directions.map((direction) => dot(gradient, direction)),
      directions.map((direction) => slopeAlong(loss, loss.start, direction)),
      1e-6,
    );
  },
);
