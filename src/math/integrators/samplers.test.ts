import { expect, test } from "vitest";
import { expectClose } from "../../../test/support/close.ts";
import { modelOf } from "../../../test/support/diffusion.ts";
import { standardScore, worstScore } from "../../../test/support/statistics.ts";
import vectors from "../../../test/vectors/diffusion/samplers.json" with { type: "json" };
import { isSamplerName } from "../../problem/diffusion.ts";
import { SCHEDULES, scheduleNameOf } from "../../problem/schedules.ts";
import { stepTableFor } from "../../problem/step-table.ts";
import { solveBridge } from "../bridge/bridge.ts";
import { evaluateFields } from "../bridge/evaluate.ts";
import { mixtureOf } from "../bridge/mixture.ts";
import { minus, norm, plus, scaled, scaledIdentityRows, sum } from "../linalg/vector.ts";
import { Cloud } from "../particles/cloud.ts";
import { StepTable } from "../particles/step-table.ts";
import { INTEGRATOR_NAMES } from "./index.ts";
import { SAMPLERS } from "./samplers.ts";

const { components } = vectors.target;
const bridges = Object.fromEntries(
  Object.keys(SCHEDULES).map((name) => [name, solveBridge(modelOf(components, name))]),
);
const cloudOf = (bridge, stepping, count) => new Cloud(stepTableFor(bridge, stepping), { seed: 3, count });

test.each(vectors.runs)(
  "$integrator on $schedule in $steps steps ends where it should",
  ({ schedule, ends, ...stepping }) => {
    const { bridge, integrator, process } = stepTableFor(bridges[schedule], stepping);
    const found = vectors.starts.map((mean) => {
      const starts = mixtureOf([{ weight: 1, mean, covariance: scaledIdentityRows(2, 0) }]);
      const table = new StepTable(bridge, integrator, stepping.steps, { ...process, starts });
      return new Cloud(table, { seed: 0, count: 1 }).pointsAt(1)[0];
    });
    expectClose(found, ends, 1e-8);
  },
);

test("every named schedule is recognised, and the first screen knows every sampler", () => {
  const names = Object.keys(SCHEDULES);
  expect(names.map((name) => scheduleNameOf(modelOf(components, name)))).toEqual(names);
  expect(INTEGRATOR_NAMES.filter(isSamplerName)).toEqual(SAMPLERS.map(({ name }) => name));
});

test("timestep n of the linear schedule has the signal and the noise of the product of its 1 − b", () => {
  let product = 1;
  for (let n = 0; n < 1000; n++) {
    product *= 1 - (1e-4 + ((0.02 - 1e-4) * n) / 999);
    const { alpha, noiseLevel } = bridges.linear.levelsAt(1 - (n + 1) / 1000);
    expectClose([alpha ** 2 / product, noiseLevel ** 2 / (1 - product)], [1, 1], 1e-10);
  }
});

test.each(Object.keys(SCHEDULES))("on %s, Tweedie's formula holds from pure noise to the data", (name) => {
  for (const time of [0, 0.001, 0.3, 0.777, 0.999]) {
    const { alpha, noiseLevel, lookUp, eps } = evaluateFields(bridges[name], time, vectors.starts);
    expectClose(plus(scaled(lookUp.flat(), alpha), eps.flat(), noiseLevel), vectors.starts.flat(), 1e-9);
  }
});

test.each(SAMPLERS)(
  "$name takes exactly the steps that were asked for, and with many it samples the target",
  ({ name }) => {
    expect(stepTableFor(bridges.linear, { integrator: name, steps: 7 }).steps).toBe(7);
    for (const schedule of ["cosine", "flow"]) {
      const positions = cloudOf(bridges[schedule], { integrator: name, steps: 1000 }, 2048).positionsAt(1);
      expect(worstScore(bridges[schedule], 1, positions)).toBeLessThan(4);
    }
  },
);

test("a step of DDPM has the mean and the variance of the posterior of Ho et al.", () => {
  const cloud = cloudOf(bridges.linear, { integrator: "ddpm", steps: 10 }, 4096);
  const [before, after] = [0.7, 0.8].map((time) => cloud.pointsAt(time));
  const [noisy, clean] = [0.7, 0.8].map((time) => bridges.linear.levelsAt(time).alpha ** 2);
  const beta = 1 - noisy / clean;
  const { lookUp } = evaluateFields(bridges.linear, 0.7, before);
  const residuals = after.map(
    ([x], n) =>
      x - (Math.sqrt(clean) * beta * lookUp[n][0] + Math.sqrt(1 - beta) * (1 - clean) * before[n][0]) / (1 - noisy),
  );
  expect(standardScore(residuals, 0)).toBeLessThan(4);
  expect(
    standardScore(
      residuals.map((each) => each ** 2),
      (beta * (1 - clean)) / (1 - noisy),
    ),
  ).toBeLessThan(4);
});

test.each([
  ["ddim", 2],
  ["dpm-solver", 4],
])("twice the steps of %s divide its error by about %i", (integrator, factor) => {
  const bridge = solveBridge(modelOf([{ ...components[0], weight: 1 }], "edm", 1024));
  const endsAfter = (steps) => cloudOf(bridge, { integrator, steps }, 16).pointsAt(0.75).flat();
  const [coarse, fine, finest] = [256, 512, 1024].map(endsAfter);
  expect(norm(minus(coarse, fine)) / norm(minus(fine, finest)) / factor).toBeCloseTo(1, 1);
});

test("a look between two steps does not change where DPM-Solver ends", () => {
  const [looked, plain] = [0, 1].map(() => cloudOf(bridges.cosine, { integrator: "dpm-solver", steps: 8 }, 8));
  expect(sum([0.3, 0.55, 0.2].flatMap((time) => looked.pointsAt(time).flat()))).toSatisfy(Number.isFinite);
  expect(looked.pointsAt(1)).toEqual(plain.pointsAt(1));
});
