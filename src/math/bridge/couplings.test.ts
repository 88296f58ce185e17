import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { expectAnswer, expectClose } from "../../../test/support/close.ts";
import {
  coupledProblem,
  expectContinuity,
  forCoupledCases,
  randomNumbers,
  randomProblem,
} from "../../../test/support/random-problem.ts";
import { couplingVectors, plansIn } from "../../../test/support/vectors.ts";
import { Matrix } from "../linalg/matrix.ts";
import { dot, linspace, plus, range, scaled, sum } from "../linalg/vector.ts";
import { legEndsOf, atomsOf } from "../model.ts";
import { solveBridge } from "./bridge.ts";
import { legAt } from "./cascade.ts";
import { conditionalAt } from "./conditional.ts";
import { posteriorOf } from "./density.ts";
import { evaluate } from "./evaluate.ts";
import { planOf } from "./leg.ts";
import { marginalAt, marginalOf, momentsAt } from "./marginal.ts";
import { mixtureOf, momentsOf } from "./mixture.ts";
import { pairCount } from "./pairs.ts";
import { solvePlan } from "./plan.ts";
import { pooledByEnding } from "./route-paths.ts";

test("all thirteen reference problems are present", () => expect(couplingVectors).toHaveLength(13));

test.each(couplingVectors)("meets the answers and the plans for $name", ({ problem, answers, report }) => {
  const bridge = solveBridge(problem);
  for (const answer of answers) expectAnswer(evaluate(bridge, answer.t, answer.points), answer);
  expectClose(bridge.legs.map(planOf), plansIn(report, problem), 5e-11, "plans");
});

test("the velocity carries the density: ∂ log p / ∂t + v · score + div v = 0", () =>
  forCoupledCases(({ problem, time, random }) => {
    const bridge = solveBridge(problem);
    const { mean, covariance } = momentsAt(bridge, time);
    const x = plus(mean.toList(), covariance.cholesky().apply(random.vector(bridge.dimension)));
    expectContinuity(bridge, time, x);
  }));

test("every prescribed mixture is met, both by the leg that arrives and by the one that leaves", () =>
  forCoupledCases(({ problem, random }) => {
    const bridge = solveBridge(problem);
    const stops = [{ time: 0, components: atomsOf(problem) }, ...legEndsOf(problem)];
    bridge.legs.forEach((leg, n) => {
      for (const { time, components } of stops.slice(n + (leg.hasInitialDensity ? 0 : 1), n + 2)) {
        const point = plus(components[0].mean, random.vector(bridge.dimension));
        const found = marginalOf(conditionalAt(leg.cascade, time), leg.pairs);
        const wanted = mixtureOf(components);
        expectClose(posteriorOf(found)(point).logDensity, posteriorOf(wanted)(point).logDensity, 1e-10);
      }
    });
  }));

test("the cloud's moments are those of its pairs, and of its pairs pooled by ending", () =>
  forCoupledCases(({ problem, time }) => {
    const bridge = solveBridge(problem);
    const leg = legAt(bridge, time);
    const whole = momentsAt(bridge, time);
    for (const marginal of [
      marginalAt(bridge, time),
      marginalOf(conditionalAt(leg.cascade, time), pooledByEnding(leg)),
    ])
      for (const key of ["mean", "covariance"]) expectClose(momentsOf(marginal)[key], whole[key], 1e-7, key);
  }));

describe("a plan", () => {
  test("has the given sums and the form of an optimum, for costs from 10⁻³ to 10⁸ and with zero weights", () => {
    const size = fc.integer({ min: 1, max: 24 });
    const cases = fc.record({
      seed: fc.nat(),
      rows: size,
      columns: size,
      power: fc.integer({ min: -3, max: 8 }),
      equal: fc.boolean(),
    });
    fc.assert(
      fc.property(cases, ({ seed, rows, columns, power, equal }) => {
        const { vector, positive } = randomNumbers(seed);
        const [w, pi] = [rows, columns]
          .map((count) => range(count).map((n) => (equal ? 1 : n === 2 ? 0 : positive() ** 6)))
          .map((weights) => scaled(weights, 1 / sum(weights)));
        const costs = w.map(() => vector(columns, 10 ** power));
        const plan = solvePlan(costs, w, pi);
        expectClose(plan.map(sum), w, 1e-14, "rows");
        expectClose(
          pi.map((_, k) => sum(plan.map((row) => row[k]))),
          pi,
          1e-13,
          "columns",
        );
        // In an optimal plan, log Π_ik + C_ik is a term in i plus a term in k, so both diagonals of any 2 × 2 block
        // have the same sum.
        const potential = (i, k) => Math.log(plan[i][k]) + costs[i][k];
        if (power <= 1 && rows > 1 && columns > 1)
          expectClose(potential(0, 0) + potential(1, 1), potential(0, 1) + potential(1, 0), 1e-10);
      }),
      { seed: 9059, numRuns: 150 },
    );
  });

  test("is sharp when there is little noise, so that few pairs carry weight", () => {
    const { protocol, target } = randomProblem(5, { components: 16 });
    const quiet = { ...protocol, intervals: protocol.intervals.map((interval) => ({ ...interval, kappa: 1e-5 })) };
    const source = { kind: "mixture", ...randomProblem(6, { components: 16 }).target };
    const [leg] = solveBridge({ protocol: quiet, source, target, coupling: "matched", waypoints: [] }).legs;
    expect([pairCount(leg.pairs), pairCount(leg.significantPairs)]).toEqual([256, 31]);
  });
});

test("a matched pair of Gaussians is the Schrödinger bridge that Sinkhorn's iteration finds on a grid", () =>
  fc.assert(
    fc.property(fc.nat(2 ** 30), (seed) => {
      const problem = coupledProblem(seed, { dimension: 1, components: 1 });
      const ends = [problem.source.components[0], problem.target.components[0]];
      const [leg] = solveBridge({ ...problem, source: { kind: "mixture", components: [ends[0]] } }).legs;
      const [F, c, R] = ["F", "c", "R"].map((key) => leg.cascade.suffixes[0][key].value);

      const units = linspace(-6.5, 6.5, 79);
      const masses = scaled(
        units.map((u) => Math.exp((-u * u) / 2)),
        1 / sum(units.map((u) => Math.exp((-u * u) / 2))),
      );
      const [zs, ys] = ends.map(({ mean, covariance }) => units.map((u) => mean[0] + Math.sqrt(covariance[0][0]) * u));
      const kernel = Matrix.build(zs.length, ys.length, (i, k) => Math.exp(-((ys[k] - F * zs[i] - c) ** 2) / (2 * R)));
      const transposed = kernel.T;
      let left = masses;
      let right = masses;
      for (let n = 0; n < 500; n++) {
        left = kernel.apply(right).map((total, i) => masses[i] / total);
        right = transposed.apply(left).map((total, k) => masses[k] / total);
      }
      const [starts, finishes] = [
        [zs, left],
        [ys, right],
      ].map(([places, scalings], side) => places.map((place, i) => scalings[i] * (place - ends[side].mean[0])));
      expectClose(leg.cross, dot(starts, kernel.apply(finishes)), 1e-6, "Cov(end, start)", 1e-3);
    }),
    { seed: 1931, numRuns: 20 },
  ));

test("from one point, the matched coupling gives the paper's fields", () => {
  const problem = randomProblem(7);
  const [own, matched] = [problem, { ...problem, coupling: "matched" }].map(solveBridge);
  for (const t of [1e-9, 0.4, own.horizon]) expect(evaluate(matched, t, [[1, 2]])).toEqual(evaluate(own, t, [[1, 2]]));
  // The two couplings differ only at time 0, away from the source point. There the matched coupling's responsibilities
  // are simply the target's weights.
  expectClose(
    evaluate(matched, 0, [[1, 2]]).responsibilities,
    problem.target.components.map(({ weight }) => weight),
    1e-15,
  );
});

test("a component of zero weight keeps its place in a matched plan, and changes nothing", () => {
  const problem = coupledProblem(8);
  const [first, second, third] = problem.target.components;
  const [kept, dropped] = [
    [first, { ...second, weight: 0 }, third],
    [first, third],
  ].map((components) => evaluate(solveBridge({ ...problem, target: { components } }), 0.5, [second.mean]));
  expect([kept.marginal.components.length, kept.responsibilities[0][1]]).toEqual([6, 0]);
  expectClose(kept.velocity, dropped.velocity, 1e-12);
});
