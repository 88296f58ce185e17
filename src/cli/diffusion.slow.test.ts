import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { run, scratchFolder } from "../../test/support/cli.ts";
import { STABLE_DIFFUSION } from "../../test/support/diffusion.ts";
import { npzOf } from "../../test/support/npz.ts";
import { range } from "../math/linalg/vector.ts";
import { normalVector } from "../math/sampling/noise.ts";

function filesIn(contents) {
  const folder = scratchFolder();
  return Object.entries(contents).map(([name, data]) => (writeFileSync(join(folder, name), data), join(folder, name)));
}

const GUIDED = run(["preset", "guidance"]).stdout;
const lastColumn = (csv, back = 1) =>
  csv
    .trim()
    .split("\n")
    .slice(1)
    .map((line) => Number(line.split(",").at(-back)));

test("a labelled table and a scheduler's configuration make a model whose classes can be sampled", () => {
  const rows = range(600).map((n) => {
    const [x, y] = normalVector(1, n, 0, 2);
    return n % 3 ? `${x / 4 + 2},${y / 4},"cat, tabby"` : `${x / 4 - 2},${y / 4},dog`;
  });
  const [table, config] = filesIn({
    "pets.csv": `x,y,label\n${rows.join("\n")}`,
    "scheduler_config.json": JSON.stringify(STABLE_DIFFUSION),
  });
  const { stdout, stderr } = run(["diffusion", table, "--schedule", config]);
  const { version, source, protocol, target } = JSON.parse(stdout);
  expect([version, source, protocol.intervals.length]).toEqual([3, { kind: "noised" }, 1000]);
  expect(target.components).toMatchObject([
    { class: "dog", weight: expect.closeTo(1 / 3, 9) },
    { class: "cat, tabby", weight: expect.closeTo(2 / 3, 9) },
  ]);
  expect(stderr).toContain("steps_offset = 1");
  const samples = run(
    ["simulate", "-", "--integrator", "ddim", "--steps", "10", "--class", "dog", "--guidance", "2"],
    stdout,
  );
  expect([Math.max(...lastColumn(samples.stdout, 2)) < -1, samples.stderr.includes("steps instead of")]).toEqual([
    true,
    false,
  ]);
});

/** The textbook predictions for one-dimensional Gaussian data N(m, v) under the linear schedule. */
function textbook(timesteps) {
  const m = 1.5;
  const v = 0.25;
  const rows = timesteps.flatMap((timestep) => {
    const power = range(timestep + 1).reduce((product, n) => product * (1 - 1e-4 - (0.0199 * n) / 999), 1);
    const [alpha, s] = [power, 1 - power].map(Math.sqrt);
    return range(40).map((n) => {
      const [x] = normalVector(2, n, timestep, 1);
      const eps = (s * (x - alpha * m)) / (power * v + s * s);
      const x0 = (x - s * eps) / alpha;
      return { timestep, x: [x], eps: [eps], x0_pred: [x0], v_pred: [alpha * eps - s * x0] };
    });
  });
  const model = run(["diffusion", "-"], JSON.stringify({ weights: [1], means: [[m]], covariances: [[[v]]] })).stdout;
  return { model, arrays: Object.fromEntries(Object.keys(rows[0]).map((key) => [key, rows.map((row) => row[key])])) };
}

test("the textbook's predictions have no error at any timestep, even at pure noise", () => {
  const { model, arrays } = textbook([0, 500, 999]);
  const files = filesIn({ "model.json": model, "mine.npz": npzOf(arrays) });
  const grades = JSON.parse(run(["grade", ...files, "--json"]).stdout);
  expect(grades.map(({ timestep }) => timestep)).toEqual([0, 500, 999]);
  const errors = grades.flatMap(({ eps, x0_pred, v_pred }) => [eps, x0_pred, v_pred].flatMap(Object.values));
  expect([errors.length, Math.max(...errors) < 1e-9]).toEqual([18, true]);
  expect(run(["grade", ...files]).stdout).toMatch(
    /Timestep 999, at t = 0, 40 points\n +relative L2 +absolute L2\n +Noise prediction/,
  );
});

test("a submission whose time runs from the data is told so", () => {
  const { model, arrays } = textbook([99, 699]);
  const { timestep, x, eps } = arrays;
  const files = filesIn({ "model.json": model, "mine.npz": npzOf({ t: timestep.map((n) => (n + 1) / 1000), x, eps }) });
  expect(run(["grade", ...files]).stdout).toMatch(/revers|backwards/);
});

test("guided samples are never graded, and samples of a class are graded against that class", () => {
  const [model, samples] = filesIn({
    "model.json": GUIDED,
    "cats.csv": run(["simulate", "-", "--integrator", "exact", "--class", "cat"], GUIDED).stdout,
  });
  const grade = (...flags) => run(["grade", model, samples, ...flags]);
  expect(grade()).toMatchObject({ status: 1, stderr: expect.stringContaining("no exact marginal exists") });
  expect(grade("--guidance", "1").stdout).toMatch(/within sampling noise[^]*in the class "cat"/);
  expect(grade("--guidance", "0").stdout).toMatch(/beyond sampling noise/);
  expect(readFileSync(model, "utf8")).toContain('"guidance"');
});

test.each([
  ["guidance", "--class cow", 'no component with a positive weight in the class "cow". Choose "cat" or "dog"'],
  ["guidance", "--integrator exact --class cat --guidance 2", "works only at 0 and 1"],
  ["guidance", "--guidance 2", "needs --class"],
  ["guidance", "--class cat --guidance-from 0.8 --guidance-to 0.2", "runs from 0.8 to 0.2"],
  ["e1-baseline", "--integrator ddim", "is not one, because it has a stiffness"],
  ["split-and-reunion", "--class cat", "without waypoints"],
])("simulate refuses %s with %s, with the reason", (name, flags, reason) => {
  const { status, stderr } = run(["simulate", "-", ...flags.split(" ")], run(["preset", name]).stdout);
  expect([status > 0, stderr]).toEqual([true, expect.stringContaining(reason)]);
});
