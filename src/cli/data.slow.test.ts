import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { BIN, run, scratchFolder } from "../../test/support/cli.ts";
import { expectClose } from "../../test/support/close.ts";
import { interpret } from "../formats/import/interpret.ts";
import * as library from "../index.ts";

const [E1, LEARNED] = ["baseline", "learned"].map((name) => `test/vectors/e1-${name}.problem.json`);
const bridge = library.solve(library.readProblem(readFileSync(E1)).problem);
const grade = (submission, input) => JSON.parse(run(["grade", E1, submission, "--json"], input).stdout);

test("simulate prints exactly the times asked for, and the library, CSV and .npz agree", () => {
  const flags = ["--particles", "3", "--seed", "9", "--times", "1,0.1234"];
  const out = join(scratchFolder(), "paths.npz");
  const { stdout } = run(["simulate", E1, ...flags]);
  expect(stdout).toMatch(/^t,particle,x1,x2\n1,0,.*\n1,1,.*\n1,2,.*\n0\.1234,0,/);
  run(["simulate", E1, ...flags, "--out", out]);
  const { x } = library.simulate(bridge, { particles: 3, seed: 9, times: [1, 0.1234] });
  for (const input of [stdout, readFileSync(out)])
    expect(interpret(input).contents.slices).toMatchObject([
      { t: 1, x: x[0] },
      { t: 0.1234, x: x[1] },
    ]);
});

test("exact samples grade as within noise, and a wrong protocol's do not, except at the end", () => {
  const samples = (file) =>
    run(["simulate", file, "--integrator", "exact", "--steps", "10", "--times", "0,0.5,1"]).stdout;
  expect(grade("-", samples(E1)).map(({ samples }) => samples.withinNoise)).toEqual([true, true, true]);
  const wrong = grade("-", samples(LEARNED));
  expect(wrong.map(({ samples }) => samples.withinNoise)).toEqual([true, false, true]);
  expect(wrong[1].samples.unexplainedVariance.error).toBeGreaterThan(
    100 * wrong[1].samples.unexplainedVariance.typical,
  );
  expect(run(["grade", E1, "-"], samples(LEARNED)).stdout).toMatch(
    /t = 0\.5, 1,024 points: beyond sampling noise.*\n.*\n {2}Mean .*too large/,
  );
});

test("a bare table is graded at the horizon, with the errors that it really has", () => {
  // Four points that have the target's covariance, but whose mean is shifted 0.1 to the right.
  const a = Math.sqrt(0.06);
  const b = Math.sqrt(0.3);
  const [{ t, samples }] = grade(
    "-",
    [
      [a, b],
      [a, -b],
      [-a, b],
      [-a, -b],
    ]
      .map(([x, y]) => `${3.1 + x} ${y}`)
      .join("\n"),
  );
  expectClose(
    [t, samples.mean.error, samples.covariance.error, samples.unexplainedVariance.error, samples.modeWeights.error],
    [1, 0.1, 0, 1 / 0.36, 0],
    1e-12,
  );
});

test("a reference set holds the exact fields, and grading finds a known error in them", () => {
  const out = join(scratchFolder(), "truth.npz");
  run(["reference", E1, "--times", "0.3,1", "--points", "50", "--out", out]);
  const fields = ["control", "score", "velocity", "lookUp", "logDensity", "responsibilities"];
  expect(grade(out)).toEqual(
    [0.3, 1].map((t) => ({
      t,
      count: 50,
      comparedWith: expect.stringContaining("Schrödinger bridge"),
      notChecked: expect.any(Array),
      driftKl: 0,
      ...(t === 1 && { driftKlIntegral: 0 }),
      ...Object.fromEntries(fields.map((name) => [name, { relativeL2: 0 }])),
    })),
  );
  const { control, score } = library.evaluate(bridge, 0.5, [[1, 0.2]]);
  const [graded] = grade(
    "-",
    `t,x1,x2,u1,u2,s1,s2\n0.5,1,0.2,${control[0].map((u) => 1.25 * u)},${score[0].map((s) => -s)}`,
  );
  expectClose([graded.control.relativeL2, graded.score.relativeL2], [0.25, 2], 1e-12);
});

test("flat and import undo each other", () => {
  const { stdout, stderr } = run(["import", "-"], run(["flat", E1]).stdout);
  expect(JSON.parse(stdout).protocol).toEqual(bridge.problem.protocol);
  expect(stderr).toBe("note: A 2-D problem with 10 intervals and 2 target components.\n");
  expect(JSON.parse(run(["import", "test/fixtures/numpy/points.npy", "--into", E1]).stdout).source.points).toHaveLength(
    3,
  );
});

test.each([
  [["simulate", E1, "--times", "2"], 1, /times\[0\] is 2/],
  [["simulate", E1, "--particles", "many"], 2, /whole number/],
  [
    ["simulate", "test/vectors/stiff.problem.json", "--steps", "50"],
    1,
    /unstable in interval 2\. Use the exact integrator/,
  ],
  [["grade", E1, E1], 1, /holds no points/],
  [["simulat", E1, "--steps", "5"], 2, /"simulat" is neither a command nor a file/],
  [["simulate", E1, "--out", "absent/paths.npy"], 2, /cannot write \.npy; end --out in \.csv or \.npz/],
])("%j is refused", (args, status, message) =>
  expect(run(args)).toMatchObject({ status, stdout: "", stderr: expect.stringMatching(message) }),
);

test("every command's help has examples", () => {
  const commands = [
    ...run(["--help"])
      .stdout.split("Commands:")[1]
      .matchAll(/^ {2}(\w+) \[options\]/gm),
  ].map(([, name]) => name);
  expect(commands).toHaveLength(17);
  for (const name of commands) expect(run([name, "--help"]).stdout).toMatch(/Examples:\n.*bridge-lab/);
});

test("the built library has these names and no others, and checks what it is given", async () => {
  const built = await import(join(BIN, "../index.js"));
  expect(Object.keys(built).sort()).toEqual([
    "InputError",
    "evaluate",
    "grade",
    "learn",
    "readProblem",
    "readProblemAsync",
    "report",
    "simulate",
    "simulateOnGpu",
    "solve",
    "writeProblem",
  ]);
  expect(built.learn(bridge.problem).history.at(-1).corridor).toBeCloseTo(0.453809, 5);
  expect(() => built.evaluate(built.solve(bridge.problem), 0.5, [[1]])).toThrow(built.InputError);
  expect(() => built.simulate(bridge.problem)).toThrow(/Pass the result of solve/);
});

test("simulate says which of the file's own settings it does not use", () => {
  const problem = {
    ...JSON.parse(readFileSync(E1, "utf8")),
    simulation: { integrator: "exact", seed: 7, steps: 600, particles: 9 },
  };
  expect(run(["simulate", "-", "--particles", "2"], JSON.stringify(problem)).stderr).toMatch(
    /add --integrator exact --seed 7\.$/m,
  );
});
