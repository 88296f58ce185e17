import { expect, test } from "vitest";
import { expectClose } from "../../../test/support/close.ts";
import { coupledProblem, randomProblem } from "../../../test/support/random-problem.ts";
import { standardScore } from "../../../test/support/statistics.ts";
import { couplingVectors } from "../../../test/support/vectors.ts";
import { piecesOf } from "../../problem/edits/split.ts";
import { allBreaksOf, solveBridge } from "../bridge/bridge.ts";
import { posteriorOf } from "../bridge/density.ts";
import { evaluate } from "../bridge/evaluate.ts";
import { fieldGroupsOf } from "../bridge/field.ts";
import { marginalAt } from "../bridge/marginal.ts";
import { mixtureOf } from "../bridge/mixture.ts";
import { Matrix } from "../linalg/matrix.ts";
import { dot, range, sum } from "../linalg/vector.ts";
import { intervalAt } from "../model.ts";
import { sampleMixture } from "../sampling/expectation.ts";
import { costsOf, perStartEffortOf } from "./costs.ts";
import { effortResolution, fieldEffortOf, matchedPairsEffort, pairPower } from "./field-effort.ts";
import { gaussLegendre, splitsAtNodes, timeNodes } from "./time-quadrature.ts";

test.each(couplingVectors.filter(({ report }) => report.controlEffort))(
  "$name has the reference costs, to one part in a thousand",
  ({ problem, report }) => {
    const bridge = solveBridge(problem);
    expectClose(costsOf(bridge).potentialCost, report.potentialCost, 1e-3, "potential", 1e-9);
    expectClose(fieldEffortOf(bridge).value, report.controlEffort, 1e-3, "effort", 0);
  },
);

const onLine = (list) =>
  list.map(([weight, mean, deviation]) => ({ weight, mean: [mean], covariance: [[deviation ** 2]] }));
const WIDE = onLine([[1, 0, 1]]);
const TWO = onLine([
  [0.5, -2, 0.3],
  [0.5, 2, 0.3],
]);

/**
 * The effort of the Schrödinger bridge in one dimension with no stiffness or drift. It equals the KL divergence from
 * Brownian motion, and is found by Sinkhorn's iteration on a grid.
 */
function leastEffort(starts, ends, kappa) {
  const step = 0.06;
  const grid = range(201).map((n) => (n - 100) * step);
  const [from, to] = [starts, ends].map((components) =>
    grid.map((x) => step * Math.exp(posteriorOf(mixtureOf(components))([x]).logDensity)),
  );
  const kernel = Matrix.build(
    grid.length,
    grid.length,
    (i, k) => (step * Math.exp(-((grid[i] - grid[k]) ** 2) / (2 * kappa))) / Math.sqrt(2 * Math.PI * kappa),
  );
  let left = from;
  let right = to;
  for (let n = 0; n < 3000; n++) {
    left = kernel.apply(right).map((total, i) => from[i] / total);
    right = kernel.apply(left).map((total, k) => to[k] / total);
  }
  return sum(grid.map((_, n) => from[n] * Math.log(left[n] / from[n]) + to[n] * Math.log(right[n])));
}

// prettier-ignore
test.each([
  [onLine([[1, -1, 0.5]]), onLine([[1, 2, 0.9]]), 45.534, 45.534, 46.28],
  [onLine([[0.5, -2, 0.25], [0.5, 1, 0.25]]), onLine([[0.3, -2.5, 0.2], [0.3, 0.5, 0.2], [0.4, 3, 0.3]]), 12.3, 12.86, 30.31],
  [onLine([[0.5, -1, 0.7], [0.5, 0.5, 0.5]]), onLine([[0.3, 0, 0.6], [0.3, 1, 0.4], [0.4, 2, 0.8]]), 9.256, 9.292, 11.19],
  [WIDE, TWO, 8.1, 12.56, 13.09],
  [piecesOf(WIDE[0], 4), TWO, 7.95, 8.15, null],
])("on a line, case %# has the documented efforts", (starts, components, least, matched, independent) => {
  const protocol = { breaks: [0, 1], intervals: [{ beta: [[0]], nu: [0], sigma: [[0]], kappa: 0.1 }] };
  const problem = { protocol, source: { kind: "mixture", components: starts }, target: { components } };
  for (const [coupling, effort] of Object.entries({ matched, independent }).filter(([, value]) => value))
    expectClose(fieldEffortOf(solveBridge({ ...problem, coupling, waypoints: [] })).value, effort, 1e-3, coupling, 0);
  expectClose(leastEffort(starts, components, 0.1), least, 1e-3, "the Schrödinger bridge", 0);
});

test("from one point it is the paper's effort, which comes from an identity and not from this quadrature", () => {
  const bridge = solveBridge(randomProblem(43));
  expectClose(fieldEffortOf(bridge).value, perStartEffortOf(bridge).value, 1e-4);
});

test("with very many pairs, the coarser rule in time agrees with the fine one within 4 standard errors", () => {
  const problem = randomProblem(46, { source: "samples" });
  const points = range(200).flatMap(() => problem.source.points);
  const [few, many] = [problem, { ...problem, source: { kind: "samples", points } }].map((each) =>
    fieldEffortOf(solveBridge(each)),
  );
  expect([few.standardError, many.standardError > 0]).toEqual([0, true]);
  expect(Math.abs(many.value - few.value)).toBeLessThan(4 * many.standardError);
});

test.each([
  ["a mixture in the plane", coupledProblem(47, { shares: [] })],
  ["a waypoint in four dimensions", coupledProblem(45, { dimension: 4, shares: [0.45] })],
  ["fewer samples than dimensions", { ...randomProblem(48, { source: "samples", dimension: 9 }), coupling: "matched" }],
])("for %s, the effort of matched pairs from their ends alone is that of each pair over time", (_, problem) => {
  for (const leg of solveBridge(problem).legs) {
    const nodes = timeNodes(leg, effortResolution(leg));
    const pairByPair = [...splitsAtNodes(leg.cascade, nodes)].map(
      ([{ weight }, split]) =>
        weight * pairPower(fieldGroupsOf(leg, split, leg.significantPairs), split.interval.kappa).value,
    );
    expectClose(matchedPairsEffort(leg, nodes), sum(pairByPair), 1e-6);
  }
});

test.each([
  ["samples", randomProblem(44, { source: "samples", dimension: 3 })],
  ["a matched waypoint", coupledProblem(45, { dimension: 4, shares: [0.45] })],
])("for %s it is the mean square of the evaluated control, within 4 standard errors", (_, problem) => {
  const bridge = solveBridge(problem);
  const breaks = allBreaksOf(bridge);
  const efforts = range(1500).map(() => 0);
  breaks
    .slice(1)
    .flatMap((end, k) => gaussLegendre(breaks[k], end))
    .forEach(({ time, weight }, seed) => {
      const { kappa } = problem.protocol.intervals[intervalAt(bridge.breaks, time)];
      const { control } = evaluate(bridge, time, sampleMixture(marginalAt(bridge, time), efforts.length, 1000 + seed));
      control.forEach((u, i) => (efforts[i] += (weight * dot(u, u)) / (2 * kappa)));
    });
  const { value, standardError } = fieldEffortOf(bridge);
  expect(standardScore(efforts, value)).toBeLessThan(4);
  expect(standardError).toBeGreaterThan(0);
  expect(standardError).toBeLessThan(1e-3 * value);
});
