import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { run, scratchFolder } from "../../test/support/cli.ts";
import { expectClose } from "../../test/support/close.ts";
import { npzOf } from "../../test/support/npz.ts";
import { formatCsv } from "../formats/text/csv.ts";
import * as library from "../index.ts";
import { sum } from "../math/linalg/vector.ts";
import { stopsOf } from "../math/model.ts";
import { weightedMoments } from "../math/sampling/sample-statistics.ts";
import { timeCourse, timeCourseSnapshots } from "../problem/presets/time-course.ts";

const E1 = "test/vectors/e1-baseline.problem.json";
const snapshots = timeCourseSnapshots();
const course = (shift = 0) =>
  formatCsv([
    ["day", "gene A", "gene B"],
    ...snapshots.toReversed().flatMap(({ time, points }) => points.map((x) => [time + shift, ...x])),
  ]);
const numbersOf = (problem) =>
  stopsOf(problem).map(({ time, components }) => [
    time,
    components.toSorted((a, b) => a.mean[1] - b.mean[1]).map(Object.values),
  ]);

describe("snapshots", () => {
  test("makes of a table a matched bridge in the data's own times, which is the preset", () => {
    const { stdout, stderr } = run(["snapshots", "-"], course(10.1));
    const problem = JSON.parse(stdout);
    expect(problem).toMatchObject({
      version: 2,
      coupling: "matched",
      coordinates: ["gene A", "gene B"],
      protocol: { breaks: [0, 7] },
    });
    expect(stderr).toContain("The bridge's time 0 is the data's time 10.1.");
    expectClose(numbersOf(problem), numbersOf(timeCourse()), 1e-4);
    // The first component follows the same branch at every time, so that branch keeps its colour.
    expect(
      new Set(
        stopsOf(problem)
          .slice(1)
          .map(({ components }) => Math.sign(components[0].mean[1])),
      ).size,
    ).toBe(1);
    const [{ beta, kappa }] = problem.protocol.intervals;
    const variances = weightedMoments(snapshots.flatMap(({ points }) => points)).covariance.diagonal();
    expectClose([beta, 7 * kappa], [0, 0, 0, 0, sum(variances) / 2 / 10], 1e-6);
  });

  test("takes one file per time, and predicts a time that is held out better than its neighbours do", () => {
    const folder = scratchFolder();
    const paths = snapshots.map(({ time, points }) => {
      writeFileSync(join(folder, `day${time}.npz`), npzOf({ x: points }));
      return join(folder, `day${time}.npz`);
    });
    const { stdout, stderr } = run([
      "snapshots",
      ...paths,
      "--times",
      "0,2,4,7",
      "--hold-out",
      "2",
      "--kappa",
      "0.5",
      "--components",
      "2",
    ]);
    const { waypoints, protocol } = JSON.parse(stdout);
    expect([waypoints.map(({ time, components }) => [time, components.length]), protocol.intervals[0].kappa]).toEqual([
      [[4, 2]],
      0.5,
    ]);
    const [predicted, before, after] =
      /is (\S+) to the prediction, (\S+) to the snapshot at 0 and (\S+) to the snapshot at 4/
        .exec(stderr)
        .slice(1)
        .map(Number);
    expect(predicted).toBeLessThan(Math.min(before, after) / 10);
    expect(run(["snapshots", ...paths.slice(1)]).stderr).toContain('from the file names: 2 for "day2.npz", 4 for');
  });

  test.each([
    [["--hold-out", "7"], /not a snapshot between two others\. Choose 2 or 4/],
    [["--times", "1,2"], /2 times for 4 snapshots/],
    [["--times", "1,2,2,3"], /2 is used for two snapshots/],
    [["--where", "day=2"], /needs from 2 to 66 times, but the data has 1/],
    [["--components", "100"], /The snapshot at 0 has 200 points in 2-D/],
  ])("refuses %j", (flags, message) =>
    expect(run(["snapshots", "-", ...flags], course())).toMatchObject({
      status: 1,
      stdout: "",
      stderr: expect.stringMatching(message),
    }),
  );
});

test("a standardised bridge that begins on a later day takes its own data in their own units", () => {
  const path = join(scratchFolder(), "problem.json");
  const table = (names, order) =>
    formatCsv([
      names,
      ...snapshots.flatMap(({ time, points }) => points.map(([a, b]) => order(time + 3, 500 + 90 * a, b))),
    ]);
  run(
    ["snapshots", "-", "--standardise", "--out", path],
    table(["Day", "mass", "size"], (...cells) => cells),
  );
  expect(
    run(
      ["snapshots", "-"],
      table(["Day", "mass", "size"], (...cells) => cells),
    ).stderr,
  ).toMatch(/far too wide.*--standardise/);
  const again = table(["size", "Day", "mass"], (day, mass, size) => [size, day, mass]);
  const { stdout, stderr } = run(["grade", path, "-", "--json"], again);
  expect(JSON.parse(stdout).map(({ t, samples }) => [t, samples.withinNoise])).toEqual(
    [0, 2, 4, 7].map((t) => [t, true]),
  );
  expect(stderr).toMatch(/standardised in the same way[^]*The times in "Day" were shifted/);
  const source = JSON.parse(run(["import", "-", "--into", path, "--where", "Day=3", "--fit"], again).stdout).source;
  expectClose(source.components[0].mean, JSON.parse(readFileSync(path, "utf8")).source.components[0].mean, 1e-9);
  expect(
    run(["grade", path, "-"], run(["simulate", path, "--integrator", "exact", "--steps", "20"]).stdout).stdout,
  ).toContain("within sampling noise");
});

test("import passes its flags on", () => {
  const flags = [
    "--into",
    E1,
    "--columns",
    '"gene B",2',
    "--where",
    "day=2",
    "--as",
    "waypoint",
    "--time",
    "0.4",
    "--components",
    "1",
  ];
  const { waypoints, coordinates } = JSON.parse(run(["import", "-", ...flags], course()).stdout);
  expect([coordinates, waypoints[0].time, waypoints[0].components[0].mean.map(Math.round).map(Math.abs)]).toEqual([
    ["gene B", "gene A"],
    0.4,
    [0, 2],
  ]);
  expect(run(["import", "-", "--time", "0.4"], course()).status).toBe(2);
});

test("a workbook is read by every command, and by the library's asynchronous reader", async () => {
  const path = "test/fixtures/saved-by/points-pandas.xlsx";
  expect(JSON.parse(run(["import", path, "--into", E1, "--sheet", "Scaled"]).stdout).source.points[0]).toEqual([
    5, -10,
  ]);
  expect(run(["flat", path]).status).toBe(0);
  expect((await library.readProblemAsync(readFileSync(path), { as: "source" })).problem.source.points[0]).toEqual([
    0.5, -1,
  ]);
  expect(() => library.readProblem(readFileSync(path))).toThrow(/readProblemAsync/);
});

test("evaluate takes an .npz, keeps the order of its rows, and leaves out the marginal on request", () => {
  const t = [0.5, 0.5, 0.25, 0.5];
  const x = [
    [1, 0],
    [2, 0],
    [3, 0],
    [4, 0],
  ];
  const bridge = library.solve(library.readProblem(readFileSync(E1)).problem);
  const expected = [
    [0.5, x.slice(0, 2)],
    [0.25, [x[2]]],
    [0.5, [x[3]]],
  ].map((probe) => library.evaluate(bridge, ...probe));
  const ask = (...flags) => JSON.parse(run(["evaluate", E1, "--probes", "-", ...flags], npzOf({ t, x })).stdout);
  expect(ask()).toEqual(expected);
  expect(ask("--no-marginal")).toEqual(expected.map((answer) => ({ ...answer, marginal: undefined })));
  expect(run(["evaluate", E1, "--probes", "-"], npzOf({ x })).stderr).toContain("with their times");
});

test("python refuses a table that is too large, with the most steps that fit, and writes nothing", () => {
  const folder = join(scratchFolder(), "model");
  const refusal = (steps) => run(["python", E1, "--out", folder, "--steps", String(steps)]);
  const [, most] = /at most (\d+) steps/.exec(refusal(10_000_000).stderr);
  expect([refusal(Number(most) + 1).status, existsSync(folder)]).toEqual([1, false]);
  // For E1, the table has 42 numbers per time: 9 for the protocol and flags, and 33 for its two start–ending pairs.
  expect(Number(most) + 1).toBe(Math.floor(2 ** 25 / 42));
});
