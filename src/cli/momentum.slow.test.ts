import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { run, scratchFolder } from "../../test/support/cli.ts";
import { npzOf } from "../../test/support/npz.ts";

const preset = (name) => JSON.parse(run(["preset", name]).stdout);
const withNoise = (problem, kappa) => ({
  ...problem,
  protocol: { ...problem.protocol, intervals: problem.protocol.intervals.map((each) => ({ ...each, kappa })) },
});
const THROW = preset("throw");

test("a list is the diagonal of the noise, and a file is written with the whole matrix", () => {
  const { stdout, stderr } = run(["import", "-"], JSON.stringify(withNoise(THROW, [0, 0, 10, 10])));
  expect([JSON.parse(stdout), stderr]).toEqual([THROW, ""]);
});

test.each([
  [{ ...THROW, version: 2 }, 'Set "version" to 3'],
  [withNoise(THROW, [0, 0, 1]), "kappa has 3 entries"],
  [withNoise(THROW, [0, 0, 1, -1]), "negative eigenvalue"],
  [withNoise(THROW, [0, 0, 0, 0]), "is zero"],
  [withNoise(THROW, [0, 0, 1, 0]), "steered along y"],
  [{ ...THROW, objective: { plane: [0, 4] } }, "two different coordinates from 0 to 3"],
  [
    { ...THROW, objective: { obstacles: [{ position: [0, 0], covariance: [1, 1, 1, 1], weight: 1 }] } },
    "the plane's dimension is 2",
  ],
  [{ ...THROW, objective: { obstacles: [{ position: [0, 0], covariance: 1, weight: 1, risk: 5 }] } }, "risk"],
  [{ ...THROW, objective: { obstacles: [{ position: [0, 0], covariance: 1 }] } }, "weight is missing"],
])("bad input %# is refused with its cause", (problem, cause) => {
  const { status, stderr } = run(["report", "-"], JSON.stringify(problem));
  expect([status, stderr]).toEqual([1, expect.stringContaining(cause)]);
});

test("optimize --risk brings the reported risks down, and says that they are met", () => {
  const problem = JSON.stringify(preset("obstacle-course"));
  const { stdout, stderr } = run(["optimize", "-", "--risk", "0.1"], problem);
  const [before, after] = [problem, stdout].map((text) => JSON.parse(run(["report", "-"], text).stdout).obstacleRisk);
  expect(before.map(({ value }) => value > 0.5)).toEqual([true, true]);
  expect(after.map(({ value, standardError }) => value + standardError < 0.1)).toEqual([true, true]);
  expect(stderr).toMatch(
    /risk limit of obstacle 1 is met.*\n.*risk limit of obstacle 2 is met.*\nIn all, .* enter at least one/,
  );
});

test("an obstacle with a risk needs no weight", () => {
  const obstacles = [{ position: [2, 1.5], covariance: 0.01, risk: 0.05 }];
  const report = JSON.parse(run(["report", "-"], JSON.stringify({ ...THROW, objective: { obstacles } })).stdout);
  expect(report.anyObstacleRisk.value).toBeGreaterThan(0.1);
  expect(report.obstacleRisk).toEqual([report.anyObstacleRisk]);
});

test("the drift KL counts an error in the force, and an error in the position is reported apart", () => {
  const folder = scratchFolder();
  const [problem, probes, mine] = ["p.json", "probes.npz", "mine.npz"].map((name) => join(folder, name));
  const x = [
    [1, 1, 4, 2],
    [1.5, 1, 5, 0],
  ];
  writeFileSync(problem, JSON.stringify(THROW));
  writeFileSync(probes, npzOf({ t: [0.3, 0.3], x }));
  const [{ control }] = JSON.parse(run(["evaluate", problem, "--probes", probes]).stdout);
  writeFileSync(mine, npzOf({ t: [0.3, 0.3], x, control: control.map(([a, b, c, d]) => [a + 0.5, b, c + 2, d]) }));
  expect(JSON.parse(run(["grade", problem, mine, "--json"]).stdout)).toMatchObject([
    { driftKl: expect.closeTo(2 ** 2 / 20, 10), outsideNoise: expect.closeTo(0.5, 10) },
  ]);
});

test("a sweep scales a noise matrix", () => {
  const [, , doubled] = run(["sweep", "-", "--vary", "noise", "--values", "1,2"], JSON.stringify(THROW)).stdout.split(
    "\n",
  );
  const { guideCost } = JSON.parse(run(["report", "-"], JSON.stringify(withNoise(THROW, [0, 0, 20, 20]))).stdout);
  expect(doubled.split(",").map(Number)).toContain(guideCost);
});
