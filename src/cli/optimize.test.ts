import { expect, test } from "vitest";
import { run } from "../../test/support/cli.ts";
import { expectClose } from "../../test/support/close.ts";
import { experiments, vectorProblem } from "../../test/support/vectors.ts";
import { PRESETS } from "../problem/presets/index.ts";

const preset = (name) => run(["preset", name]).stdout;
const report = (text) => JSON.parse(run(["report", "-"], text).stdout);
const numbersOf = ({ intervals }) => intervals.map(({ beta, nu, sigma, kappa }) => [beta, nu, sigma, kappa]);

test.each(["e1", "e2", "e2-mixture"])("optimize regenerates the stored preset %s-learned", (name) => {
  const { stdout, stderr } = run(["optimize", "-"], preset(`${name}-baseline`));
  expect(stderr).toMatch(/^\d+ steps: total loss/);
  expectClose(numbersOf(JSON.parse(stdout).protocol), numbersOf(PRESETS[`${name}-learned`]().protocol), 1e-5);
  expectClose(report(stdout).corridorLoss, experiments[name].minimum.corridorLoss, 1e-5, "", 0);
});

test("the E2 presets have the reference sources", () => {
  for (const name of ["e2-baseline", "e2-mixture-baseline"])
    expect(PRESETS[name]().source).toMatchObject(vectorProblem(name).source);
});

test("report gives the figures that the problem has", () => {
  const figures = report(preset("e1-baseline"));
  const optional = ["corridorLoss", "obstacleLoss", "branchingTimes", "blockVariances"];
  expect(optional.filter((key) => key in figures)).toEqual(["corridorLoss"]);
  expect(Object.keys(figures)).toEqual(expect.arrayContaining(["guideCost", "potentialCost", "controlEffort"]));
  expectClose(
    [figures.corridorLoss, figures.guideCost],
    [experiments.e1.baselineCorridorLoss, experiments.e1.baselinePath.guideCost],
    1e-10,
  );
  expect(figures.controlEffort).toEqual({ value: expect.closeTo(6.0914, 3), standardError: 0 });
});

test("report gives each block's branching time and variances", () => {
  const { branchingTimes, blockVariances } = report(preset("h1-release"));
  expect(branchingTimes.branch).toBeCloseTo(0.488, 3);
  const { trunk, branch, local } = blockVariances.blocks;
  expectClose(
    [blockVariances.t, trunk, branch, local].map((list) => list.at(-1)),
    [1, 0.02, 2.1296, 0.68625],
    1e-12,
  );
});

test("learning steers the cloud around obstacles", () => {
  const course = preset("obstacle-course");
  expect(report(run(["optimize", "-"], course).stdout).obstacleLoss).toBeLessThan(report(course).obstacleLoss / 10);
});

test("flags choose the optimiser and what is free", () => {
  const { stdout, stderr } = run(
    ["optimize", "-", "--optimizer", "descent", "--iterations", "5", "--learn-kappa"],
    preset("e1-baseline"),
  );
  expect(stderr).toMatch(/^5 steps.*0\.632271 → .*the given protocol has 0\.702481/);
  expect(JSON.parse(stdout).protocol.intervals[3].kappa).toBeLessThan(1);
});

test.each([
  [
    ["optimize", "test/vectors/drift-3d.problem.json"],
    1,
    /nothing to learn. Add one of these, or set learning.effortWeight/,
  ],
  [["optimize", "test/vectors/stiff.problem.json"], 1, /no corridor, obstacle or aim/],
  [["optimize", "-", "--optimizer", "newton"], 2, /Allowed choices/],
  [["preset", "toString"], 1, /no preset "toString"\. Choose from e1-baseline/],
])("%j is refused", (args, status, message) =>
  expect(run(args, "")).toMatchObject({ status, stdout: "", stderr: expect.stringMatching(message) }),
);
