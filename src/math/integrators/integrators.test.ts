import { describe, expect, test } from "vitest";
import { expectClose } from "../../../test/support/close.ts";
import { forRandomCases, randomProblem } from "../../../test/support/random-problem.ts";
import { worstScore } from "../../../test/support/statistics.ts";
import { vectorProblem } from "../../../test/support/vectors.ts";
import { solveBridge } from "../bridge/bridge.ts";
import { evaluate } from "../bridge/evaluate.ts";
import { Matrix } from "../linalg/matrix.ts";
import { norm, plus } from "../linalg/vector.ts";
import { intervalAt } from "../model.ts";
import { Cloud } from "../particles/cloud.ts";
import { MergedNoise } from "../particles/long-steps.ts";
import { StepTable } from "../particles/step-table.ts";
import { normalVector } from "../sampling/noise.ts";
import { integratorNamed, INTEGRATORS } from "./index.ts";
import { hasStepError } from "./integrator.ts";

const cloudOf = (bridge, integrator, steps, count, seed = 5) =>
  new Cloud(new StepTable(bridge, integratorNamed(integrator), steps), { seed, count });

const INTEGRATOR_NAMES = INTEGRATORS.map(({ name }) => name);
const warningFor = (bridge, name, steps) => new StepTable(bridge, integratorNamed(name), steps).check().warning;
const takesSamples = (name) => integratorNamed(name).prefersOwnStart;

test("an Euler step, whole or partial, follows the control of the particle's own start", () =>
  forRandomCases(({ problem, time }) => {
    const cloud = cloudOf(solveBridge(problem), "euler", 30, 1);
    const step = cloud.table.stepsBefore(time);
    const earlier = cloud.table.grid.times[step];
    const [start, x] = [0, earlier].map((t) => [...cloud.positionsAt(t)]);
    const own = solveBridge({ ...problem, source: { kind: "point", position: start } });
    const { sigma, kappa } = problem.protocol.intervals[intervalAt(problem.protocol.breaks, earlier)];
    const velocity = plus(Matrix.fromRows(sigma).apply(x), evaluate(own, earlier, [x]).control[0]);
    for (const later of [time, cloud.table.grid.times[step + 1]]) {
      const h = later - earlier;
      const expected = plus(plus(x, velocity, h), normalVector(5, 0, step, x.length), Math.sqrt(kappa * h));
      expectClose(cloud.positionsAt(later), expected, 1e-11);
    }
  }));

describe.each(INTEGRATOR_NAMES)("all paths by the %s integrator", (integrator) => {
  const bridge = solveBridge(randomProblem(3, { dimension: 3, source: "mixture" }));

  test.each(["point", "samples", "mixture"].filter((source) => source !== "samples" || takesSamples(integrator)))(
    "have the exact marginal from a %s source: within 4 standard errors of 4,096 particles",
    (source) => {
      const own = solveBridge(randomProblem(12, { source }));
      const cloud = cloudOf(own, integrator, 800, 4096);
      for (const time of [0.4321 * own.horizon, own.horizon])
        expect(worstScore(own, time, cloud.positionsAt(time))).toBeLessThan(4);
    },
  );

  test.each([
    ["stiff", 200],
    ["stiff", 600],
    ["sharp-target", 100],
    ["sharp-target", 600],
  ])("on %s at %i steps reach no farther than exact ones, unless they are called unstable", (name, steps) => {
    const hard = solveBridge(vectorProblem(name));
    const isRefused = warningFor(hard, integrator, steps)?.kind === "unstable";
    const [own, reference] = [integrator, "exact"].map((method) => cloudOf(hard, method, steps, 500));
    const reachOf = (cloud, time) => Math.max(...cloud.positionsAt(time).map(Math.abs));
    const excess = Math.max(...[0.34, 1].map((time) => reachOf(own, time) / reachOf(reference, time)));
    // Coarse steps may widen the cloud slightly, whereas a blow-up multiplies its size, so 1.25 separates the two.
    expect(isRefused || excess < 1.25, `they reach ${excess} times as far`).toBe(true);
  });

  test("do not depend on what was looked at, nor on the number of particles", () => {
    const watched = cloudOf(bridge, integrator, 1500, 300);
    for (const share of [0.123, 0.9, 0.01, 0.5]) watched.positionsAt(share * bridge.horizon);
    const fresh = cloudOf(bridge, integrator, 1500, 7).positionsAt(bridge.horizon);
    expect(watched.positionsAt(bridge.horizon).slice(0, fresh.length)).toEqual(fresh);
  });
});

describe.each(["euler", "exact"])("paths by the %s integrator", (integrator) => {
  const bridge = solveBridge(randomProblem(3, { dimension: 3, source: "mixture" }));
  test("stay what they are in every release", () => {
    const e1 = solveBridge(vectorProblem("e1-baseline"));
    const rounded = (cloud) => [...cloud.positionsAt(0.777)].map((value) => value.toFixed(9));
    expect([
      rounded(cloudOf(e1, integrator, 600, 2, 0)),
      rounded(cloudOf(bridge, integrator, 50, 2, 2 ** 32 - 1)),
    ]).toMatchSnapshot();
  });
});

test.each(INTEGRATORS.filter((integrator) => !hasStepError(integrator)))(
  "$name has no error in ten steps",
  ({ name }) => {
    const e1 = solveBridge(vectorProblem("e1-baseline"));
    expect(worstScore(e1, 1, cloudOf(e1, name, 10, 20_000).positionsAt(1))).toBeLessThan(4);
  },
);

test("an integrator that is not in the list is an error, not a cloud that stands still", () =>
  expect(() => integratorNamed("leapfrog")).toThrow(/no integrator "leapfrog"\. Choose from euler, heun, exact/));

test.each(["point", "samples", "mixture"])(
  "the exact sampler has no step error with four steps from a %s source: within 4 standard errors of 100,000 particles",
  (source) => {
    const bridge = solveBridge(randomProblem(11, { source }));
    const cloud = cloudOf(bridge, "exact", 4, 100_000);
    for (const time of [cloud.table.grid.times[2], 0.83 * bridge.horizon, bridge.horizon]) {
      expect(worstScore(bridge, time, cloud.positionsAt(time))).toBeLessThan(4);
    }
  },
);

test("Euler with four steps fails that same check by far", () => {
  const bridge = solveBridge(randomProblem(11));
  expect(
    worstScore(bridge, bridge.horizon, cloudOf(bridge, "euler", 4, 100_000).positionsAt(bridge.horizon)),
  ).toBeGreaterThan(40);
});

describe("the stability warning for Euler", () => {
  const warningOf = (name, steps) => warningFor(solveBridge(vectorProblem(name)), "euler", steps);

  test("is absent from an ordinary problem", () => expect(warningOf("e1-baseline", 600)).toBeNull());

  test.each([
    ["stiff", 200, "unstable"],
    ["stiff", 600, "stiff"],
    ["sharp-target", 600, "sharp"],
    ["e1-baseline", 10, "sharp"],
  ])("in %s at %i steps is %s, and the steps offered end it", (name, steps, kind) => {
    const warning = warningOf(name, steps);
    expect(warning.kind).toBe(kind);
    expect(warningOf(name, warning.stepsNeeded)).toBeNull();
  });

  test("sees the gain at the horizon only for a method that evaluates the drift there", () => {
    const sharp = solveBridge(vectorProblem("sharp-target"));
    expect(["euler", "heun"].map((name) => warningFor(sharp, name, 600).kind)).toEqual(["sharp", "unstable"]);
  });

  test("is called unstable when the paths do blow up", () => {
    const positions = cloudOf(solveBridge(vectorProblem("stiff")), "euler", 200, 4).positionsAt(0.34);
    expect(Math.max(...positions.map(Math.abs))).toBeGreaterThan(1e6);
  });
});

describe("a draft in long steps", () => {
  test("gives the same paths with kept noise, across edits, seeds, dimensions, counts and strides", () => {
    const kept = new MergedNoise();
    for (const [problem, seed, count, integrator, stride] of [
      [randomProblem(1), 5, 300, "euler", 4],
      [randomProblem(2), 5, 1300, "exact", 4],
      [randomProblem(2), 5, 1300, "exact", 2],
      [randomProblem(2), 6, 256, "euler", 2],
      [randomProblem(3, { dimension: 3, source: "mixture" }), 6, 512, "euler", 2],
    ]) {
      const table = new StepTable(solveBridge(problem), integratorNamed(integrator), 30);
      for (const goal of [9, 21, 6]) {
        const [first, second] = [kept, new MergedNoise()].map((noise) => {
          const cloud = new Cloud(table, { seed, count });
          cloud.takeLongSteps(goal, stride, noise);
          return cloud.positionsAt(table.grid.times[goal]);
        });
        expect(first).toEqual(second);
      }
    }
  });

  test.each(INTEGRATOR_NAMES)(
    "by %s leaves a typical particle within a tenth of the cloud's width of its place",
    (name) => {
      const bridge = solveBridge(vectorProblem("e1-baseline"));
      const stride = Math.min(Math.floor(new StepTable(bridge, integratorNamed(name), 600).check().mergeable), 16);
      expect(stride).toBeGreaterThanOrEqual(4);
      const [drafted, stepped] = [0, 1].map(() => cloudOf(bridge, name, 600, 512));
      drafted.takeLongSteps(301, stride, new MergedNoise());
      const [rough, fine] = [drafted, stepped].map((cloud) => cloud.pointsAt(cloud.table.grid.times[301]));
      const distances = rough.map((point, i) => norm(plus(point, fine[i], -1))).sort((a, b) => a - b);
      const width = Math.sqrt(
        fine.reduce((total, [, y]) => total + y * y, 0) / 512 -
          (fine.reduce((total, [, y]) => total + y, 0) / 512) ** 2,
      );
      expect(distances[256]).toBeGreaterThan(0);
      expect(distances[256]).toBeLessThan(width / 10);
    },
  );
});
