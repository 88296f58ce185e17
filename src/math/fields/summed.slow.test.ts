import { describe, expect, test } from "vitest";
import { expectClose } from "../../../test/support/close.ts";
import { COUPLED_CASES, coupledProblem, forCoupledCases, randomProblem } from "../../../test/support/random-problem.ts";
import { worstScore } from "../../../test/support/statistics.ts";
import { windingCorridor } from "../../problem/presets/winding-corridor.ts";
import { solveBridge } from "../bridge/bridge.ts";
import { evaluate } from "../bridge/evaluate.ts";
import { STEP } from "../integrators/explicit.ts";
import { integratorNamed } from "../integrators/index.ts";
import { plus, range, sum } from "../linalg/vector.ts";
import { intervalAt } from "../model.ts";
import { Cloud } from "../particles/cloud.ts";
import { StepTable } from "../particles/step-table.ts";
import { normalVector } from "../sampling/noise.ts";
import { variancesOf } from "../sampling/sample-statistics.ts";
import { sizesFor } from "../stepping/table-layout.ts";
import { PAIR_HEAD } from "./pair-list.ts";

const tableOf = (problem, name, steps, stochasticity) =>
  new StepTable(solveBridge(problem), integratorNamed(name), steps, stochasticity);
const cloudOf = (table, count) => new Cloud(table, { seed: 5, count });
const stopsOf = ({ bridge }) => [0.37 * bridge.horizon, ...bridge.legs.map(({ end }) => end)];

test.each(["euler", "heun"])("a step by %s, whole or partial, follows the evaluated velocity and score", (name) => {
  let checked = 0;
  forCoupledCases(({ problem, time }) => {
    const table = tableOf(problem, name, 30, 0.6);
    const firstOrdinary = table.grid.times.findIndex((t) => t > (table.process.exactStart?.until ?? 0));
    const step = Math.max(table.stepsBefore(time), firstOrdinary);
    const [earlier, next] = table.grid.times.slice(step);
    const cloud = cloudOf(table, 1);
    const x = [...cloud.positionsAt(earlier)];
    const noise = 0.6 * problem.protocol.intervals[intervalAt(problem.protocol.breaks, earlier)].kappa;
    const driftAt = (t, point) => {
      const { velocity, score } = evaluate(table.bridge, t, [point]);
      return plus(velocity[0], score[0], noise / 2);
    };
    for (const later of [(2 * earlier + next) / 3, next]) {
      const h = later - earlier;
      const first = driftAt(earlier, x);
      const trial = plus(plus(x, first, h), normalVector(5, 0, step, x.length), Math.sqrt(noise * h));
      // Evaluate just before the end of the step, because the drift may jump there if the end is a break.
      const correction = plus(driftAt(later - 1e-13, trial), first, -1);
      // The tolerance allows for the pairs that the kernels leave out, whose total weight is up to 10⁻⁹.
      expectClose(cloud.positionsAt(later), name === "heun" ? plus(trial, correction, h / 2) : trial, 1e-7);
      checked++;
    }
  });
  expect(checked).toBe(2 * COUPLED_CASES);
});

describe.each([
  ["a matched mixture with a waypoint", coupledProblem(13, { shares: [0.45] })],
  [
    "a point with two independent waypoints",
    coupledProblem(14, { source: "point", coupling: "independent", shares: [0.3, 0.7] }),
  ],
  ["a matched mixture in three dimensions", coupledProblem(15, { dimension: 3 })],
])("%s", (_, problem) => {
  test.each([
    ["heun", 0, 150],
    ["heun", 1, 200],
    ["heun", 4, 500],
    ["euler", 0.3, 800],
  ])(
    "has every marginal by %s at a stochasticity of %d: within 4 standard errors of 2,048 particles",
    (name, stochasticity, steps) => {
      const table = tableOf(problem, name, steps, stochasticity);
      const cloud = cloudOf(table, 2048);
      expect(table.check().warning).toBeNull();
      for (const time of stopsOf(table))
        expect(worstScore(table.bridge, time, cloud.positionsAt(time))).toBeLessThan(4);
    },
  );

  test("has no error in three exact steps, where Heun's method has: 4 standard errors of 50,000 particles", () => {
    const oneInterval = {
      breaks: [0, problem.protocol.breaks.at(-1)],
      intervals: problem.protocol.intervals.slice(0, 1),
    };
    const [exact, heun] = ["exact", "heun"].map((name) => {
      const table = tableOf({ ...problem, protocol: oneInterval }, name, 3, 1);
      expect(table.steps).toBe(3);
      const cloud = cloudOf(table, 50_000);
      return Math.max(...stopsOf(table).map((time) => worstScore(table.bridge, time, cloud.positionsAt(time))));
    });
    expect(exact).toBeLessThan(4);
    expect(heun).toBeGreaterThan(10);
  });
});

test("an ODE leaves a point by exact steps, and has no noise after them", () => {
  const table = tableOf(randomProblem(16), "heun", 200, 0);
  const cloud = cloudOf(table, 4096);
  expect(worstScore(table.bridge, table.bridge.horizon, cloud.positionsAt(table.bridge.horizon))).toBeLessThan(4);
  const jumpsAt = (step, h) => {
    const [from, to] = [0, h].map((later) => cloud.positionsAt(table.grid.times[step] + later));
    return Math.max(...from.map((x, i) => Math.abs(to[i] - x)));
  };
  // Noise moves a particle by √h in a short time h, and a drift by h.
  expect(jumpsAt(3, 1e-8)).toBeGreaterThan(1e-4);
  expect(jumpsAt(5, 1e-8)).toBeLessThan(1e-5);
});

test("a step's row has only the pairs that carry weight", () => {
  const problem = coupledProblem(17, { components: 12 });
  const withNoise = (kappa) => ({
    ...problem,
    source: { kind: "mixture", ...randomProblem(18, { components: 12 }).target },
    protocol: {
      ...problem.protocol,
      intervals: problem.protocol.intervals.map((interval) => ({ ...interval, kappa })),
    },
  });
  const [sharp, broad] = [1e-5, 100].map((kappa) => tableOf(withNoise(kappa), "euler", 10, 1).chunkWith(0).data);
  const countIn = (data) => data[STEP.offsets(sizesFor(2)).length + PAIR_HEAD.offsets(sizesFor(2)).count];
  expect([countIn(sharp), countIn(broad)]).toEqual([23, 144]);
  expect(sharp.length).toBeLessThan(broad.length / 5);
});

test("pairs that share their matrices store them once, so one more ending adds no matrix to a row", () => {
  const problem = randomProblem(19, { dimension: 32, intervals: 1, components: 9 });
  const [{ covariance }] = problem.target.components;
  const [eight, nine] = [8, 9].map((count) => {
    const components = range(count).map((k) => ({ ...problem.target.components[k], covariance }));
    return tableOf({ ...problem, target: { components } }, "euler", 10, 0.99).shape.rowLength;
  });
  // Each pair adds two vectors and one lane (4 numbers) of scalars. The whole row has only three matrices: Z, A and the
  // Cholesky factor of an exact step's noise.
  expect(nine - eight).toBe(2 * 32 + 4);
  expect(Math.floor(eight / 32 ** 2)).toBe(3);
});

describe("the step check", () => {
  const gaussian = (mean, variance, weight = 1) => ({ weight, mean: [mean], covariance: [[variance]] });
  const onLine = (source, components, kappa, rest) => ({
    protocol: { breaks: [0, 1], intervals: [{ beta: [[0]], nu: [0], sigma: [[0]], kappa }] },
    source: source ? { kind: "mixture", components: source } : { kind: "point", position: [0] },
    target: { components },
    coupling: "independent",
    waypoints: [],
    ...rest,
  });
  const WIDE = [gaussian(0, 1)];
  const NARROW = [gaussian(0, 1e-6)];
  const APART = [gaussian(-2, 0.01, 0.2), gaussian(0, 0.01, 0.6), gaussian(2, 0.01, 0.2)];
  const varianceRatio = (table, time) => {
    const wanted = sum(
      evaluate(table.bridge, time, []).marginal.components.map(
        ({ weight, mean, covariance }) => weight * (mean[0] ** 2 + covariance[0][0]),
      ),
    );
    return variancesOf(cloudOf(table, 2000).positionsAt(time), 1)[0] / wanted;
  };

  test.each([
    ["a narrow start under the ODE", onLine(NARROW, WIDE, 1), "euler", 0, 1, "unstable"],
    ["a narrow target", onLine(WIDE, NARROW, 1, { coupling: "matched" }), "heun", 1, 1, "unstable"],
    [
      "a narrow waypoint",
      onLine(WIDE, WIDE, 1, { waypoints: [{ time: 0.5, components: [gaussian(0, 1e-3)] }] }),
      "euler",
      1,
      0.5,
      "sharp",
    ],
    [
      "a narrow start that must part, with little noise",
      onLine(NARROW, APART, 1e-6, { coupling: "matched" }),
      "euler",
      0,
      1,
      "spread",
    ],
    [
      "the paper's model with so little noise that it cannot spread",
      onLine(null, WIDE, 0.003),
      "euler",
      1,
      1,
      "spread",
    ],
    ["the same toward endings that are narrow and far apart", onLine(null, APART, 5e-4), "euler", 1, 1, "spread"],
  ])("catches %s, where the particles do go wrong", (_, problem, name, stochasticity, time, kind) => {
    const table = tableOf(problem, name, 400, stochasticity);
    const { warning } = table.check();
    expect(warning?.kind).toBe(kind);
    // The threshold of 0.2 is well above the sampling error, whose standard error here is 0.03 to 0.04.
    expect(Math.abs(Math.log(varianceRatio(table, time)))).toBeGreaterThan(0.2);
    expect(tableOf(problem, name, warning.stepsNeeded, stochasticity).check().warning).toBeNull();
  });

  test("catches Euler's small errors adding up in an ODE, which Heun's do not", () => {
    const blobs = [0.9, -0.9].map((y) => ({
      weight: 0.5,
      mean: [1.5, y],
      covariance: [
        [0.025, 0],
        [0, 0.025],
      ],
    }));
    const problem = { ...windingCorridor(), waypoints: [{ time: 0.47, components: blobs }] };
    const [euler, heun] = ["euler", "heun"].map((name) => tableOf(problem, name, 600, 0));
    expect([euler.check().warning?.kind, heun.check().warning]).toEqual(["lagging", null]);
    const worstOf = (table) =>
      Math.max(...[0.47, 1].map((time) => worstScore(table.bridge, time, cloudOf(table, 2048).positionsAt(time))));
    expect(worstOf(euler)).toBeGreaterThan(4);
    expect(worstOf(heun)).toBeLessThan(4);
  });

  test("lets an ODE run along straight lines in a few steps, however much it stretches", () => {
    const table = tableOf(onLine([gaussian(0, 1e-3)], WIDE, 1e-7, { coupling: "matched" }), "euler", 5, 0);
    expect(table.check().warning).toBeNull();
    expect(Math.abs(varianceRatio(table, 1) - 1)).toBeLessThan(4 * Math.sqrt(2 / 2000));
  });
});
