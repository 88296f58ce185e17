import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { run, scratchFolder } from "../../test/support/cli.ts";
import { coupledFile } from "../../test/support/random-problem.ts";

const file = (seed, options) => coupledFile(seed, { coupling: "schrodinger", ...options });
const reportOf = (problem) => JSON.parse(run(["report", "-"], JSON.stringify(problem)).stdout);
const one = (side) => ({ ...side, components: [{ ...side.components[0], weight: 1 }] });
const single = { ...file(1), source: one(file(1).source), target: one(file(1).target) };

test.each([
  ["the Schrödinger coupling", file(1), true],
  ["one leg from a point", file(1, { source: "point", coupling: "independent" }), true],
  ["one matched pair", { ...single, coupling: "matched" }, true],
  ["one independent pair", { ...single, coupling: "independent" }, false],
  ["matched mixtures", file(1, { coupling: "matched" }), false],
  ["a point and a waypoint", file(1, { source: "point", coupling: "matched", shares: [0.5] }), false],
])("the report says whether %s is the exact bridge", (_, problem, isExact) => {
  const { exactBridge, endMismatch } = reportOf(problem);
  expect([exactBridge, endMismatch.source.standardError > 0]).toEqual([isExact, problem.coupling === "schrodinger"]);
});

const many = { components: Array.from({ length: 120 }, () => file(1, { dimension: 16 }).target.components[0]) };
const quiet = {
  breaks: [0, 1],
  intervals: [
    {
      ...file(1).protocol.intervals[0],
      beta: [
        [0, 0],
        [0, 0],
      ],
      kappa: 1e-9,
    },
  ],
};

test.each([
  ["waypoints", "report", file(1, { shares: [0.5] }), "cannot have waypoints"],
  ["samples", "report", file(1, { source: "samples" }), "the Schrödinger bridge needs one point or a mixture"],
  ["learning", "optimize", { ...file(1), learning: { effortWeight: 1 } }, "cannot be used in learning"],
  [
    "too many unknowns",
    "report",
    { ...file(1, { dimension: 16 }), target: many },
    "allows at most 120 source and target components together in dimension 16",
  ],
  ["almost no noise", "report", { ...file(1), protocol: quiet }, "Raise the noise κ"],
  ["a file of version 2", "report", { ...file(1), version: 2 }, 'Set "version" to 3'],
])("the Schrödinger coupling refuses %s, with the reason", (_, command, problem, reason) => {
  const { status, stderr } = run([command, "-"], JSON.stringify(problem));
  expect([status, stderr]).toEqual([1, expect.stringContaining(reason)]);
});

test("a problem of the suite goes from its name to a table of several submissions", () => {
  const folder = scratchFolder();
  const [problem, truth, paths, table] = ["p.json", "truth.npz", "paths.csv", "table.tex"].map((name) =>
    join(folder, name),
  );
  const names = run(["benchmark"]).stdout.match(/^sb-\S+/gm);
  expect([names.length, JSON.parse(run(["benchmark", "--json"]).stdout).map(({ name }) => name)]).toEqual([27, names]);
  writeFileSync(problem, run(["preset", "sb-swirl-2d-1"]).stdout);
  run(["reference", problem, "--pairs", "100", "--repeats", "10", "--points", "20", "--out", truth]);
  run(["simulate", problem, "--times", "0,1", "--particles", "200", "--stochasticity", "0", "--out", paths]);

  expect(run(["grade", problem, truth]).stdout).toMatch(
    /starts with ends: within sampling noise[^]*cBW-UVP[^]*integrated over time: 0\n/,
  );
  const both = ["grade", problem, truth, paths];
  expect(run(both).stdout).toMatch(
    /^sb-swirl-2d-1, graded by.*\nSubmission +Marginals +Pairing.*\ntruth +pass +pass.*\npaths +pass +fail.*\n\n[^]*Compared with/,
  );
  expect(run([...both, "--format", "csv"]).stdout).toMatch(
    /^submission,marginals,pairing,.*\ntruth,pass,pass,.*\npaths,pass,fail,.*\n$/,
  );
  run([...both, "--name", "Exact", "--name", "ODE", "--out", table]);
  expect(readFileSync(table, "utf8")).toMatch(/^% sb-swirl-2d-1.*\n\\begin{tabular}[^]*\nODE +& +pass & +fail/);
  expect(JSON.parse(run([...both, "--json"]).stdout)).toEqual(
    [truth, paths].map((name) => ({ name, grades: JSON.parse(run(["grade", problem, name, "--json"]).stdout) })),
  );
  expect(run([...both, "--name", "Exact"])).toMatchObject({ status: 2 });
});
