import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { unzipSync } from "fflate";
import { expect, test } from "vitest";
import { run, scratchFolder } from "../../test/support/cli.ts";
import { expectAnswer, expectClose } from "../../test/support/close.ts";
import { couplingVectors, plansIn } from "../../test/support/vectors.ts";

const fileOf = (name, kind = "problem", folder = "couplings") => `test/vectors/${folder}/${name}.${kind}.json`;
const WAYPOINTS = fileOf("waypoints-matched");
const E2 = "test/vectors/e2-baseline.problem.json";
const reportOf = (file) => JSON.parse(run(["report", file]).stdout);

test.each(couplingVectors)(
  "evaluate and report meet the answers for $name",
  ({ name, folder, answers, report, problem: solved }) => {
    const [problem, probes] = ["problem", "expected"].map((kind) => fileOf(name, kind, folder));
    const { status, stdout, stderr } = run(["evaluate", problem, "--probes", probes]);
    expect([status, stderr]).toEqual([0, ""]);
    answers.forEach((answer, i) => expectAnswer(JSON.parse(stdout)[i], answer));
    const { plans, controlEffort, fieldEffort, potentialCost } = reportOf(problem);
    expectClose(plans, plansIn(report, solved), 5e-11);
    // Under the independent coupling, each of many starts has a control of its own.
    if (solved.coupling !== "independent" || solved.source.kind === "point") expect(controlEffort).toEqual(fieldEffort);
    const effort = report.controlEffort ?? report.fieldEffort;
    if (effort) expectClose(fieldEffort.value, effort, 1e-3);
    if (report.potentialCost) expectClose(potentialCost, report.potentialCost, 1e-3);
  },
);

test("with many independent starts the field takes less effort than their own controls, and samples have no plan", () => {
  // E2's starts are so close together that the effort saved is only 3 standard errors. Moving them apart makes their
  // paths cross, which increases the saving.
  const problem = JSON.parse(readFileSync(E2, "utf8"));
  const apart = join(scratchFolder(), "apart.json");
  problem.source.points = problem.source.points.map(([x, y]) => [x, 8 * y]);
  writeFileSync(apart, JSON.stringify(problem));
  const [samples, mixture] = [apart, "test/vectors/e2-mixture-baseline.problem.json"].map(reportOf);
  for (const { controlEffort, fieldEffort } of [samples, mixture])
    expect(fieldEffort.value + 4 * fieldEffort.standardError).toBeLessThan(controlEffort.value);
  expect([samples.plans, mixture.plans.map((plan) => plan.length)]).toEqual([undefined, [2]]);
});

test("an ODE's samples pass the grade at a waypoint and at the end, and fail that of the other coupling on the way", () => {
  const folder = scratchFolder();
  const [paths, other] = ["paths.csv", "other.json"].map((name) => join(folder, name));
  const flags = "--integrator heun --stochasticity 0 --steps 200 --particles 8000 --times 0.2,0.45,1".split(" ");
  expect(run(["simulate", WAYPOINTS, ...flags, "--out", paths]).stderr).toBe("");
  writeFileSync(other, JSON.stringify({ ...JSON.parse(readFileSync(WAYPOINTS, "utf8")), coupling: "independent" }));
  const verdicts = (file) =>
    JSON.parse(run(["grade", file, paths, "--json"]).stdout).map(({ samples }) => samples.withinNoise);
  expect(verdicts(WAYPOINTS)).toEqual([true, true, true]);
  expect(verdicts(other)).toEqual([false, true, true]);
});

test("a reference set has the velocity, and as many responsibilities as its leg with the most endings", () => {
  const out = join(scratchFolder(), "truth.npz");
  expect(
    run(["reference", fileOf("waypoints-independent"), "--times", "0.1,0.5", "--points", "3", "--out", out]).status,
  ).toBe(0);
  const arrays = unzipSync(readFileSync(out));
  const shapeOf = (name) =>
    /'shape': \((.*?)\)/.exec(Buffer.from(arrays[`${name}.npy`]).toString("latin1"))[1].match(/\d+/g);
  expect([shapeOf("velocity"), shapeOf("responsibilities")]).toEqual([
    ["2", "3", "2"],
    ["2", "3", "2"],
  ]);
  expect([...new Float64Array(arrays["responsibilities.npy"].slice(-16).buffer)]).toEqual([1, 0]);
});

test.each([
  [[WAYPOINTS, "--integrator", "exact", "--stochasticity", "0"], 1, /works only at 1/],
  [[WAYPOINTS, "--stochasticity", "5"], 2, /from 0 to 4/],
  [[E2, "--stochasticity", "0"], 1, /list of points.*import FILE --fit/],
  [[E2, "--integrator", "heun"], 1, /list of points, and Heun's method/],
])("simulate %j is refused with the remedy", (args, status, message) => {
  const result = run(["simulate", ...args]);
  expect([result.status, result.stdout]).toEqual([status, ""]);
  expect(result.stderr).toMatch(message);
});

test("the remedy for a list of points works", () => {
  const fitted = run(["import", E2, "--fit"]);
  expect(fitted.stderr).toMatch(/The fit has 2 Gaussians/);
  expect(run(["simulate", "-", "--stochasticity", "0", "--particles", "4"], fitted.stdout).status).toBe(0);
});

test("at a waypoint, the grade is of that waypoint's own weights", () => {
  const file = fileOf("waypoints-independent");
  const [{ time, components }] = JSON.parse(readFileSync(file, "utf8")).waypoints;
  const rows = Array.from({ length: 200 }, (_, n) => [time, n, ...components[0].mean].join());
  const [{ samples }] = JSON.parse(
    run(["grade", file, "-", "--json"], ["t,particle,x1,x2", ...rows].join("\n")).stdout,
  );
  expect(samples.modeWeights.withinNoise).toBe(false);
});
