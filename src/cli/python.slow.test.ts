/** Runs the exported module in a real Python interpreter. */

import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, test } from "vitest";
import { BIN, run, scratchFolder } from "../../test/support/cli.ts";
import { expectClose } from "../../test/support/close.ts";
import { findPython } from "../../test/support/python.ts";

const PYTHON = findPython();
const python = (folder, code) =>
  execFileSync(PYTHON, ["-W", "error::RuntimeWarning", "-c", code], {
    cwd: folder,
    encoding: "utf8",
    env: { ...process.env, PYTHONPATH: resolve("python") },
  });

const PROBLEMS = readdirSync("test/vectors", { recursive: true })
  .filter((name) => name.endsWith(".problem.json"))
  .map((name) => join("test/vectors", name));
const FIELDS = {
  control: "control",
  score: "score",
  velocity: "velocity",
  lookUp: "look_up",
  logDensity: "log_density",
};

function exported(problem, ...flags) {
  const folder = scratchFolder();
  expect(run(["python", problem, "--out", folder, ...flags])).toMatchObject({ status: 0 });
  return folder;
}

const PRELUDE = `
import json
import numpy as np
from bridge_model import Bridge
bridge = Bridge.load("bridge.npz")
rng = np.random.default_rng(0)
last = len(bridge.times) - 1
`;

test.each(PROBLEMS)("every field equals evaluate on %s, at a time per row", (problem) => {
  const folder = exported(problem);
  const answers = python(
    folder,
    `${PRELUDE}
n = np.r_[0, 0, 1, 2, last // 2, last - 1, last, rng.integers(0, last, 30)]
x = bridge.sample(n, rng)
x[1::2] += 0.2 * rng.standard_normal(x[1::2].shape)
np.savez("probes.npz", t=bridge.times[n], x=x)
fields = {name: getattr(bridge, name)(n, x) for name in ${JSON.stringify(Object.values(FIELDS))}}
for name, values in fields.items():
    np.testing.assert_allclose(getattr(bridge, name)(n[5], x)[5], values[5], rtol=1e-12)
    np.testing.assert_allclose(getattr(bridge, name)(int(n[5]), x[5]), values[5], rtol=1e-12)
print(json.dumps({name: values.tolist() for name, values in fields.items()}).replace("NaN", "null"))`,
  );
  const exact = JSON.parse(run(["evaluate", problem, "--probes", join(folder, "probes.npz"), "--no-marginal"]).stdout);
  for (const [key, name] of Object.entries(FIELDS)) {
    const rows = exact.flatMap((probe) => probe[key] ?? probe.points.map(() => null));
    JSON.parse(answers)[name].forEach((row, i) => {
      if (rows[i] === null) expect(new Set([row].flat()), `${name}[${i}]`).toEqual(new Set([null]));
      else expectClose(row, rows[i], 1e-9, `${name}[${i}]`);
    });
  }
});

test.each(["e1-baseline", "e2-baseline", "couplings/waypoints-matched"])(
  "its samples of %s pass the grader",
  (name) => {
    const problem = `test/vectors/${name}.problem.json`;
    const folder = exported(problem, "--steps", "8");
    python(
      folder,
      `${PRELUDE}
n = rng.choice([0, 3, 8], 3000)
np.savez("mine.npz", t=bridge.times[n], x=bridge.sample(n, rng))
assert bridge.sample(3, rng).shape == (bridge.dimension,) and bridge.sample(3, rng, size=5).shape == (5, bridge.dimension)`,
    );
    const grades = JSON.parse(run(["grade", problem, join(folder, "mine.npz"), "--json"]).stdout);
    expect(grades.map(({ samples }) => samples.withinNoise)).toEqual([true, true, true]);
  },
);

test.each(["e1-baseline", "couplings/waypoints-matched"])(
  "PyTorch gets the same values of %s, and gradients",
  (name) => {
    const output = python(
      exported(`test/vectors/${name}.problem.json`, "--steps", "20"),
      `${PRELUDE}
import torch
n = torch.tensor([1, 4, 10, 19, 20])
x = torch.tensor(bridge.sample(n, rng), requires_grad=True)
for field in ${JSON.stringify(Object.values(FIELDS))}:
    method = getattr(bridge, field)
    np.testing.assert_allclose(method(n, x).detach().numpy(), method(n.numpy(), x.detach().numpy()), rtol=1e-10, atol=1e-12)
    assert torch.autograd.gradcheck(lambda x: method(n, x), x)
    assert method(7, x.float()).dtype == torch.float32
(slope,) = torch.autograd.grad(bridge.log_density(n, x).sum(), x)
print((slope - bridge.score(n, x)).abs().max().item())`,
    );
    expect(Number(output)).toBeLessThan(1e-9);
  },
);

test("the module knows the way back to the data's units", () => {
  const problem = join(scratchFolder(), "problem.json");
  const rows = [3, 5].flatMap((day) => [1, 2, 4, 7, 8, 11].map((size) => `${day},${100 * day + size}`));
  run(["snapshots", "-", "--standardise", "--components", "1", "--out", problem], ["day,mass", ...rows].join("\n"));
  const code = `${PRELUDE}print([bridge.time_origin + bridge.times[-1], float((bridge.centre + bridge.deviation * bridge.table["means"][-1]).sum())])`;
  expectClose(JSON.parse(python(exported(problem, "--steps", "2"), code)), [5, 505.5], 1e-9);
});

test("times in place of indices, and points of another dimension, are refused", () => {
  const attempts = `${PRELUDE}
for n, x in [(0.5, [0, 0]), (1, [0, 0, 0])]:
    try:
        bridge.control(n, x)
    except (TypeError, ValueError) as error:
        print(error)`;
  expect(python(exported("test/vectors/e1-baseline.problem.json", "--steps", "2"), attempts)).toMatch(
    /not the times themselves\n.*shape \(\.\.\., 2\)/,
  );
});

/** Runs a page's shell and Python blocks in order, and returns what its last Python block printed. */
function followPage(path, folder, amended = (code) => code) {
  let printed;
  for (const [, language, code] of readFileSync(path, "utf8").matchAll(/```(sh|python)\n([^]*?)```/g)) {
    if (language === "python") printed = python(folder, amended(code));
    else {
      writeFileSync(join(folder, "step.sh"), code.replaceAll("bridge-lab", `"${process.execPath}" "${BIN}"`));
      execFileSync("sh", ["-e", "step.sh"], { cwd: folder, stdio: "pipe" });
    }
  }
  return printed;
}

test("the examples of docs/momentum.md run, meet their risks, and land the cart with the exported gains", () => {
  const folder = scratchFolder();
  const landing = followPage("docs/momentum.md", folder).split(" ").map(Number);
  expectClose(landing, [1, 0, 0.1, 0.1], (4 * 0.1) / Math.sqrt(2000));
  const { obstacleRisk } = JSON.parse(readFileSync(join(folder, "report.json"), "utf8"));
  expect(obstacleRisk.map(({ value }) => value <= 0.05)).toEqual([true, true]);
});

test("the feedback of a mixture gives its control, for one time or a time per row", () => {
  const code = `${PRELUDE}
for n in [last // 2, rng.integers(1, last, 5)]:
    x = bridge.sample(n, rng, 5)
    gain, offset = bridge.feedback(n, x)
    np.testing.assert_allclose((gain @ x[..., None])[..., 0] + offset, bridge.control(n, x), atol=1e-9)
    print(gain.shape)`;
  expect(python(exported("test/vectors/momentum/plane-matched.problem.json"), code)).toBe("(5, 4, 4)\n".repeat(2));
});

test("the examples of docs/python.md run, and their network learns", () => {
  const folder = scratchFolder();
  const check = '\nassert max(grade["control"]["relativeL2"] for grade in grades) < 0.3';
  // A network that has learned nothing has an error of 1.
  followPage("docs/python.md", folder, (code) => (code.includes("grades") ? code + check : code));
  expect(readFileSync(join(folder, "figure.svg"), "utf8")).toContain("given samples");
});

test("a diffusion model's predictions equal evaluate at a scheduler's timesteps, also within a class", () => {
  const problem = join(scratchFolder(), "model.json");
  writeFileSync(problem, run(["preset", "guidance"]).stdout);
  for (const flags of [[], ["--class", "cat"]]) {
    const folder = exported(problem, ...flags);
    const code = `${PRELUDE}
n = bridge.index_of([999, 500, 0])
x = bridge.sample(n, rng)
np.savez("probes.npz", t=bridge.times[n], x=x)
alpha, s, eps, x0 = bridge.alpha[n, None], bridge.noise_level[n, None], bridge.eps(n, x), bridge.x0_pred(n, x)
np.testing.assert_allclose(alpha * x0 + s * eps, x, atol=1e-10)
np.testing.assert_allclose(bridge.v_pred(n, x), alpha * eps - s * x0, atol=1e-10)
print(json.dumps([bridge.times[n].tolist(), eps.tolist()]))`;
    const [times, eps] = JSON.parse(python(folder, code));
    const exact = JSON.parse(run(["evaluate", problem, "--probes", join(folder, "probes.npz"), ...flags]).stdout);
    expectClose(times, [0, 0.499, 0.999], 1e-12);
    expectClose(
      eps,
      exact.map((probe) => probe.eps),
      1e-10,
    );
  }
});
