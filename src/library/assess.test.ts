import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { run } from "../../test/support/cli.ts";
import { evaluate, grade, readProblem, report, simulate, solve } from "../index.ts";

const FILE = "test/vectors/e1-baseline.problem.json";
const bridge = solve(readProblem(readFileSync(FILE)).problem);

test("report gives what the command prints", () =>
  expect(report(bridge)).toEqual(JSON.parse(run(["report", FILE]).stdout)));

test("grade gives what the command prints, for a file and for the result of simulate", () => {
  const csv = run(["simulate", FILE, "--times", "0.5,1", "--particles", "200"]).stdout;
  const printed = JSON.parse(run(["grade", FILE, "-", "--json"], csv).stdout);
  expect(grade(bridge, csv).grades).toEqual(printed);
  expect(grade(bridge, simulate(bridge, { times: [0.5, 1], particles: 200 })).grades).toEqual(printed);
});

test("grade takes lists by name, and refuses an option that it does not know", () => {
  const x = [Float64Array.of(1, 1), Float64Array.of(2, 0), Float64Array.of(1, 0)];
  const control = evaluate(bridge, 0.5, x).control.map((row) => row.map((value) => 2 * value));
  expect(grade(bridge, { t: 0.5, x, control }).grades[0].control.relativeL2).toBeCloseTo(1, 10);
  expect(() => grade(bridge, { x }, { time: 1 })).toThrow(/time is not known/);
});
