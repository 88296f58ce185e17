/** Tests files and problems that are easy to misread, and could give a wrong answer without any warning. */

import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { run, scratchFolder } from "../../test/support/cli.ts";
import { sum } from "../math/linalg/vector.ts";

const inFolder = (word) =>
  /^[\w-]+\.(csv|tsv|mtx|npz|mat|fcs|xlsx|json)$/.test(word) ? `test/fixtures/inputs/${word}` : word;
const command = (line, input) => run(line.split(" ").map(inFolder), input);
function answer(line) {
  const { status, stdout, stderr } = command(line);
  expect(status, stderr).toBe(0);
  return { ...JSON.parse(stdout), stdout, stderr };
}
const meanOf = ({ components }, j = 0) => sum(components.map(({ weight, mean }) => weight * mean[j]));
const timesOf = ({ waypoints = [], protocol }) => [0, ...waypoints.map(({ time }) => time), protocol.breaks.at(-1)];

describe("a time course", () => {
  test.each([
    ["clock-times.tsv --components 1", [0, 0.5, 1, 1.5], 2],
    ["clock-times.csv --components 1", [0, 0.5, 1, 1.5], 2],
    ["compact-dates.csv --components 1", [0, 1, 2], 2],
    ["thousands.csv --components 1", [0, 1, 2], 2],
    ["stack-dts.npz --time-column dts", [0, 0.5, 2], 2],
    ["array-per-day.npz", [0, 2, 7], 2],
    ["mixed-units.csv --time-column timepoint --times 0,8,24,72", [0, 8, 24, 72], 2],
    ["mixed-units.csv", [0, 8, 24, 72], 2],
    ["weeks.csv", [0, 1, 2], 2],
  ])("%s has its times and its dimension", (line, times, dimension) => {
    const problem = answer(`snapshots ${line}`);
    expect([timesOf(problem), problem.target.components[0].mean.length]).toEqual([times, dimension]);
  });

  test("with clock times keeps each snapshot's own points", () => {
    const { source, waypoints, target } = answer("snapshots clock-times.tsv --components 1");
    expect([source, ...waypoints, target].map((stop) => Math.round(meanOf(stop)) + 0)).toEqual([0, 3, 6, 9]);
  });

  test.each([
    ["day2.csv day4.csv day8.csv", "day4-with-time.csv", 2, 4],
    ["dated.csv", "dated-last.csv", 6, "2024-03-08"],
  ])("from %s grades %s on the data's own clock", (files, table, t, dataTime) => {
    const grades = JSON.parse(command(`grade - ${table} --json`, answer(`snapshots ${files}`).stdout).stdout);
    expect(grades).toMatchObject([{ t, dataTime, samples: { withinNoise: true } }]);
  });

  test.each(["day4-with-time.csv", "day4.csv"])("takes %s as a waypoint on its own day", (table) => {
    const out = join(scratchFolder(), "problem.json");
    command(`snapshots day2.csv day8.csv --out ${out}`);
    expect(timesOf(answer(`import ${table} --into ${out} --as waypoint`))).toEqual([0, 2, 6]);
  });
});

describe("an import", () => {
  test.each([
    ["clock-times.csv", "80 points in 2-D at 4 times"],
    ["spaced-names.tsv --transpose", "12 points in 3-D"],
    ["demos.mat --array demos.pos", "90 points in 2-D at 30 times"],
    ["chartsheet.xlsx", "60 points in 2-D"],
    ["accents.mat --where label=traité", "30 points in 2-D"],
  ])("of %s finds %s", (line, summary) => expect(answer(`import ${line}`).stderr).toContain(summary));

  test.each([
    ["counts.mtx --components 1", /Matrix Market.*mmread/],
    ["events.fcs", /FCS.*to_csv/],
    ["grouped-digits.csv", /"1,382".*--decimal point/],
  ])("of %s stops, and says what to do", (line, message) =>
    expect(command(`import ${line}`)).toMatchObject({ status: 1, stdout: "", stderr: expect.stringMatching(message) }),
  );

  test("of a table of a mixture's fields is that mixture", () =>
    expect(answer("import mixture-table.csv").target.components).toMatchObject([
      { weight: expect.closeTo(0.6, 12), mean: [0], covariance: [[0.25]] },
      { weight: expect.closeTo(0.3, 12), mean: [3], covariance: [[expect.closeTo(0.04, 12)]] },
      { weight: expect.closeTo(0.1, 12), mean: [8], covariance: [[1]] },
    ]));

  test("of precisions inverts them", () =>
    expect(answer("import precisions.npz").target.components.map(({ covariance }) => covariance.flat())).toEqual(
      [0.25, 0.04].map((variance) => [variance, 0, 0, variance].map((entry) => expect.closeTo(entry, 12))),
    ));

  test("keeps far points that have much weight", () => {
    const { target } = answer("import heavy-strays.csv");
    expect([meanOf(target, 0), meanOf(target, 1)]).toEqual([expect.closeTo(12.57, 2), expect.closeTo(12.39, 2)]);
  });

  test("gives a small group its own component", () =>
    expect(answer("import rare-positive.csv").target.components.map(({ weight }) => 600 * weight)).toEqual([
      expect.closeTo(595, 3),
      expect.closeTo(5, 3),
    ]));

  test("reads grouped digits once the decimal mark is named", () => {
    const { components } = answer("import grouped-digits.csv --decimal point --components 2").target;
    expect(components.map(({ mean }) => Math.round(mean[1] / 100)).sort((a, b) => a - b)).toEqual([8, 13]);
  });

  test("keeps measured hours as a coordinate", () =>
    expect(answer("import measured-hours.csv").target.components.map(({ mean }) => mean.length)).toEqual([2, 2, 2]));

  test("takes the visible sheet, and a hidden one only by name", () => {
    expect(meanOf(answer("import hidden.xlsx").target)).toBeCloseTo(5, 0);
    expect(meanOf(answer("import hidden.xlsx --sheet old").target)).toBeGreaterThan(90);
  });
});

describe("a grade", () => {
  test.each([
    ["flow.json time-other-name.npz", /--time-column timestep/],
    ["gaussians.json half-missing.csv", /100 of 200 rows are missing/],
  ])("of %s is withheld", (line, message) =>
    expect(command(`grade ${line}`)).toMatchObject({ status: 1, stdout: "", stderr: expect.stringMatching(message) }),
  );

  test("takes the time from the array that is named", () =>
    expect(answer("grade flow.json time-other-name.npz --time-column timestep --json")[0]).toMatchObject({
      t: 0.25,
      velocity: { relativeL2: expect.closeTo(0, 3) },
    }));

  test("says that time runs backwards, and gives no other hint", () => {
    const hints = JSON.parse(command("grade flow.json reversed-time.npz --json").stdout).map(
      ({ velocity }) => velocity.hint,
    );
    expect(hints).toEqual(
      Array(4).fill(expect.stringMatching(/backwards.*velocity at T − t negated.*the error is 0\.000/)),
    );
  });

  test("of a log-density on a grid has no verdict on the grid, though --json keeps it", () => {
    const { stdout } = command("grade flow.json density-on-grid.npz");
    expect(stdout).toMatch(/^t = 1, 144 points: a relative error of [\d.]+e-1\d in the log-density/);
    expect(stdout).not.toContain("sampling noise");
    expect(answer("grade flow.json density-on-grid.npz --json")[0].samples.withinNoise).toBe(false);
  });

  test("says what it did not check, and whether its reference is the Schrödinger bridge", () => {
    expect(command("grade gaussians.json wrong-pairs.npz").stdout).toContain(
      "The pairing of starts with ends: beyond sampling noise",
    );
    expect(command("grade gaussians.json reversed-time.npz").stdout).toContain(
      "Not checked: the pairing of starts with ends",
    );
    expect(command("grade gaussians.json reversed-time.npz").stdout).toContain("of this problem's Schrödinger bridge.");
    expect(command("grade flow.json reversed-time.npz").stdout).toMatch(
      /under the independent coupling[^]*Not checked: agreement with the true Schrödinger bridge/,
    );
  });
});

describe("a hard problem", () => {
  const PARTICLES = 4000;

  test.each(["gap-1e-9.json", "thin-1e6.json", "far-point.json"])(
    "%s lands on its target under the exact sampler",
    (file) => {
      const { components } = JSON.parse(command(`evaluate ${file} --probes -`, '[{"t": 1, "points": []}]').stdout)[0]
        .marginal;
      const rows = command(`simulate ${file} --integrator exact --particles ${PARTICLES} --steps 100`)
        .stdout.trim()
        .split("\n")
        .slice(1)
        .map((row) => row.split(",").slice(2).map(Number));
      rows[0].forEach((_, j) => {
        const mean = meanOf({ components }, j);
        const variance = sum(
          components.map((each) => each.weight * (each.covariance[j][j] + (each.mean[j] - mean) ** 2)),
        );
        const scores = rows.map((row) => (row[j] - mean) / Math.sqrt(variance));
        // Each tolerance is four standard errors. A Gaussian's variance has the relative standard error √(2 / N).
        expect(Math.abs(sum(scores) / PARTICLES)).toBeLessThan(4 / Math.sqrt(PARTICLES));
        expect(Math.abs(sum(scores.map((score) => score ** 2)) / PARTICLES - 1)).toBeLessThan(
          4 * Math.sqrt(2 / PARTICLES),
        );
      });
    },
  );

  test("with a short leg gets a warning, and none at the steps that it names", () => {
    const line = "simulate short-leg.json --integrator heun --stochasticity 0 --particles 200";
    const [, steps] = /too coarse for so short a leg.*about ([\d,]+) steps/.exec(command(line).stderr);
    const { stdout, stderr } = command(`${line} --steps ${steps.replace(",", "")}`);
    const ends = stdout
      .trim()
      .split("\n")
      .slice(1)
      .map((row) => Number(row.split(",")[2]));
    expect(stderr).not.toContain("too coarse");
    expect(Math.abs(sum(ends.map((x) => x * x)) / 200 / 0.09 - 1)).toBeLessThan(4 * Math.sqrt(2 / 200));
  });

  test("says how many steps were taken, if that is more than was asked for", () => {
    expect(command("simulate far-point.json --integrator exact --steps 2 --particles 1").stderr).toContain(
      "takes 4 steps instead of 2",
    );
    expect(command("simulate far-point.json --integrator exact --steps 4 --particles 1").stderr).not.toContain(
      "instead of",
    );
  });

  test("whose ODE leaves a point in ten steps says that the cloud ends too wide", () => {
    const { stdout } = command("import day2.csv --components 1");
    const stderrAt = (steps) => command(`simulate - --stochasticity 0 --particles 1 --steps ${steps}`, stdout).stderr;
    expect([stderrAt(10), stderrAt(600)]).toEqual([expect.stringMatching(/too coarse/), ""]);
  });

  test("with weights of 10⁻³⁰⁰ is refused, and the message names the weight", () => {
    expect(command("optimize tiny-weight.json").stderr).toMatch(/one with a weight of 4.8e-300. Raise that weight/);
  });
});
