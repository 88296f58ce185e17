import { describe, expect, test } from "vitest";
import { expectClose } from "../../../test/support/close.ts";
import { randomProblem } from "../../../test/support/random-problem.ts";
import { standardScore } from "../../../test/support/statistics.ts";
import { experiments, vectorProblem } from "../../../test/support/vectors.ts";
import { solveBridge } from "../bridge/bridge.ts";
import { evaluate } from "../bridge/evaluate.ts";
import { momentsAt } from "../bridge/marginal.ts";
import { agreementOf } from "../checks/agreement.ts";
import { exact } from "../integrators/exact.ts";
import { Matrix } from "../linalg/matrix.ts";
import { dot, linspace, minus, range, sum } from "../linalg/vector.ts";
import { intervalAt } from "../model.ts";
import { Cloud } from "../particles/cloud.ts";
import { StepTable } from "../particles/step-table.ts";
import { commitmentCurve } from "./commitment.ts";
import { corridorLossOf } from "./corridor-loss.ts";
import { costsOf, perStartEffortOf } from "./costs.ts";
import { curvesOf } from "./curves.ts";
import { gaussLegendre } from "./time-quadrature.ts";

describe.each([
  ["e1-baseline", experiments.e1.baselinePath],
  ["e1-learned", experiments.e1.learnedPath],
])("%s", (name, reference) => {
  const bridge = solveBridge(vectorProblem(name));

  test("has the reference guide cost and effort", () => {
    const { guideCost } = costsOf(bridge);
    const controlEffort = perStartEffortOf(bridge);
    expectClose(guideCost, reference.guideCost, 1e-10);
    expect(Math.abs(controlEffort.value - reference.controlEffort)).toBeLessThan(1e-3);
  });

  test.each(Object.entries(reference.commitment))("has the reference commitment at t = %s", (time, value) => {
    expect(Math.abs(commitmentCurve(bridge)(Number(time)).value - value)).toBeLessThan(1e-3);
  });
});

test.each(["e1", "e2", "e2-mixture"])("the baseline of %s has the reference corridor loss", (name) => {
  const problem = vectorProblem(`${name}-baseline`);
  const bridge = solveBridge(problem);
  const loss = corridorLossOf(bridge, problem.objective.corridor);
  expectClose(loss, experiments[name].baselineCorridorLoss, 1e-12);
});

test("the costs agree with averages along exact paths from several starts, within 4 standard errors", () => {
  const problem = randomProblem(41, { source: "samples", dimension: 3 });
  const { breaks, intervals } = problem.protocol;
  const bridge = solveBridge(problem);
  const cloud = new Cloud(new StepTable(bridge, exact, 3), { seed: 1, count: 3000 });
  const starts = cloud.pointsAt(0);
  const ownBridges = problem.source.points.map((position) =>
    solveBridge({ ...problem, source: { kind: "point", position } }),
  );
  const owners = starts.map((start) =>
    problem.source.points.findIndex((point) => Math.abs(point[0] - start[0]) < 1e-9),
  );
  const [guide, potential, effort] = range(3).map(() => starts.map(() => 0));

  for (const { time, weight } of intervals.flatMap((_, k) => gaussLegendre(breaks[k], breaks[k + 1]))) {
    const { beta, nu, kappa } = intervals[intervalAt(breaks, time)];
    const points = cloud.pointsAt(time);
    const controls = ownBridges.map(
      (own, owner) =>
        evaluate(
          own,
          time,
          points.filter((_, i) => owners[i] === owner),
        ).control,
    );
    points.forEach((point, i) => {
      const offset = minus(point, nu);
      const control = controls[owners[i]].shift();
      guide[i] += weight * dot(offset, offset);
      potential[i] += (weight * dot(offset, Matrix.fromRows(beta).apply(offset))) / 2;
      effort[i] += (weight * dot(control, control)) / (2 * kappa);
    });
  }
  const costs = { ...costsOf(bridge), controlEffort: perStartEffortOf(bridge) };
  expect(standardScore(guide, costs.guideCost)).toBeLessThan(4);
  expect(standardScore(potential, costs.potentialCost)).toBeLessThan(4);
  expect(standardScore(effort, costs.controlEffort.value)).toBeLessThan(4);
  expect(costs.controlEffort.standardError).toBeGreaterThan(0);
});

test.each([1e-8, 1, 1e4])("a free line to a variance of %f costs its Kullback–Leibler divergence", (variance) => {
  const problem = {
    ...vectorProblem("free-line"),
    target: { components: [{ weight: 1, mean: [2], covariance: [[variance]] }] },
  };
  expectClose(perStartEffortOf(solveBridge(problem)).value, (variance + 4 - 1 - Math.log(variance)) / 2, 1e-8);
});

test("the thin layers of a stiff protocol are resolved", () => {
  const problem = vectorProblem("stiff");
  const bridge = solveBridge(problem);
  const parts = problem.protocol.intervals.flatMap(({ beta, nu }, k) => {
    const edges = linspace(problem.protocol.breaks[k], problem.protocol.breaks[k + 1], 300);
    return edges
      .slice(1)
      .flatMap((edge, i) => gaussLegendre(edges[i], edge))
      .map(({ time, weight }) => {
        const { mean, covariance } = momentsAt(bridge, time);
        const offset = minus(mean.toList(), nu);
        return (
          (weight * (dot(beta.flat(), covariance.toList()) + dot(offset, Matrix.fromRows(beta).apply(offset)))) / 2
        );
      });
  });
  expectClose(costsOf(bridge).potentialCost, sum(parts), 1e-7);
});

test("a free line's curves have their textbook values", () => {
  for (const { time, commitment, variances, forward, backward } of curvesOf(solveBridge(vectorProblem("free-line")))) {
    expect(commitment).toBeNull();
    expectClose([variances, forward, backward], [time, time, 0], 1e-14);
  }
});

test("the noise band is the scatter of perfect samples", () => {
  const bridge = solveBridge(randomProblem(42));
  const table = new StepTable(bridge, exact, 3);
  const scores = range(200).map((seed) => {
    const { means, covariances, weights } = agreementOf(
      bridge,
      0.8,
      new Cloud(table, { seed, count: 200 }).pointsAt(0.8),
      Matrix.identity(2),
    );
    return [...means, ...covariances, ...weights].map(
      ({ exact, measured, standardError }) => (measured - exact) / standardError,
    );
  });
  expect(scores[0]).toHaveLength(8);
  for (const row of range(8))
    expect(
      standardScore(
        scores.map((z) => z[row] ** 2),
        1,
      ),
    ).toBeLessThan(4);
});
