import { expect, test } from "vitest";
import { expectClose } from "../../../test/support/close.ts";
import { rawLoss } from "../../../test/support/gradients.ts";
import { coupledProblem } from "../../../test/support/random-problem.ts";
import { setLearning } from "../../problem/edits/edit.ts";
import { changeIntervals, setGuides } from "../../problem/edits/intervals.ts";
import { learnerFor } from "../../problem/learning.ts";
import { meanField } from "../../problem/presets/learning.ts";
import { reportOf } from "../../problem/report.ts";
import { solveBridge } from "../bridge/bridge.ts";
import { momentsAt } from "../bridge/marginal.ts";
import { linspace, range, scaled, weightedSum } from "../linalg/vector.ts";
import { gaussLegendre } from "../metrics/time-quadrature.ts";
import { midpointsOf } from "../model.ts";
import { meanFieldGuides } from "./mean-field.ts";

const example = meanField();
const start = 0.6 * 1.6 + 0.4 * 5.5;
const end = 0.6 * 0.1 + 0.4 * 1.5;
const straight = midpointsOf(example.protocol.breaks).map((time) => [start + time * (end - start)]);

test.each([
  ["at 0", straight.map(() => [0]), "16.863"],
  ["at the target's mean", straight.map(() => [end]), "14.993"],
  ["on the straight line", straight, "12.817"],
])("the example on a line, with guides %s, has the published effort", (_, guides, twice) => {
  const problem = setGuides(guides)(example);
  expect((2 * reportOf(solveBridge(problem), problem).controlEffort.value).toFixed(3)).toBe(twice);
});

test("learning the guides gives those of the linear solve, which run almost straight", () => {
  const guides = meanFieldGuides(example);
  expectClose(
    learnerFor(example)
      .finish()
      .bestProtocol.intervals.map(({ nu }) => nu),
    guides,
    1e-3,
    "guides",
    0,
  );
  expectClose(guides, straight, 0.01, "guides", 0);
});

const scaleStiffness = (factorOf) =>
  changeIntervals(range(9), ({ beta }, k) => ({ beta: beta.map((row) => scaled(row, factorOf(k))) }));

test.each([
  ["matched ends, waypoints and drift", coupledProblem(1, { dimension: 3, shares: [0.3, 0.7] })],
  ["samples", coupledProblem(2, { coupling: "independent", source: "samples" })],
  ["an interval with no stiffness", scaleStiffness((k) => k % 2)(coupledProblem(3))],
  ["no stiffness at all", scaleStiffness(() => 0)(coupledProblem(4))],
  ["a great stiffness", scaleStiffness(() => 300)(coupledProblem(5, { intervals: 8 }))],
])("with %s, each guide point is the cloud's own mean over its interval", (_, given) => {
  const guides = meanFieldGuides(given);
  const bridge = solveBridge(setGuides(guides)(given));
  const { breaks } = given.protocol;
  const averages = guides.map((_, k) => {
    const cuts = given.waypoints.map(({ time }) => time).filter((time) => time > breaks[k] && time < breaks[k + 1]);
    const edges = [...linspace(breaks[k], breaks[k + 1], 9), ...cuts].sort((a, b) => a - b);
    const nodes = edges.slice(1).flatMap((edge, n) => gaussLegendre(edges[n], edge));
    return weightedSum(
      nodes.map(({ time }) => momentsAt(bridge, time).mean.toList()),
      nodes.map(({ weight }) => weight / (breaks[k + 1] - breaks[k])),
    );
  });
  expectClose(guides, averages, 1e-7, "guides");
});

test("mean-field guides make effort plus potential cost stationary", () => {
  const given = coupledProblem(1, { shares: [0.4] });
  const slopesAt = (problem) => {
    const loss = rawLoss(problem, { effortWeight: 1, potentialWeight: 1 });
    return loss.withGradientAt(loss.start).gradient.filter((_, i) => [8, 9].includes(i % 11));
  };
  expect(Math.hypot(...slopesAt(given))).toBeGreaterThan(1);
  expect(Math.hypot(...slopesAt(setGuides(meanFieldGuides(given))(given)))).toBeLessThan(1e-5);
});

test.each([
  [5, 1, 0.01, 6],
  [7, 100, 1, 12],
])(
  "learning does not stop on a flat loss, before the guides are the mean-field ones: case %i",
  (seed, stiffness, noise, intervals) => {
    const settings = {
      parameters: "guides",
      effortWeight: 1,
      potentialWeight: 1,
      guideWeight: 0,
      stiffnessWeight: 0,
      guideReach: 20,
    };
    const scale = changeIntervals(range(intervals), ({ beta, kappa }) => ({
      beta: beta.map((row) => scaled(row, stiffness)),
      kappa: kappa * noise,
    }));
    const problem = setLearning(settings)(scale(coupledProblem(seed, { dimension: 6, intervals })));
    const learned = learnerFor(problem)
      .finish()
      .bestProtocol.intervals.flatMap(({ nu }) => nu);
    const exact = meanFieldGuides(problem).flat();
    expect(
      Math.max(...exact.map((value, i) => Math.abs(value - learned[i]))) / Math.max(...exact.map(Math.abs)),
    ).toBeLessThan(2e-4);
  },
);
