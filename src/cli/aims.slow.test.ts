import { expect, test } from "vitest";
import { run } from "../../test/support/cli.ts";
import { writtenJson } from "../../test/support/written.ts";
import { addAim } from "../problem/edits/aims.ts";
import { setIntervalCount } from "../problem/edits/intervals.ts";
import { h1Problem } from "../problem/presets/h1.ts";

const report = (text) => JSON.parse(run(["report", "-"], text).stdout);

test("H1 at d = 16 learns to branch at 0.750, at an effort of 22.17", () => {
  const figures = (text) => {
    const { branchingTimes, controlEffort } = report(text);
    return [branchingTimes.branch.toFixed(3), controlEffort.value.toFixed(2)];
  };
  const given = run(["preset", "late-branching"]).stdout;
  const { stdout, stderr } = run(["optimize", "-"], given);
  expect([figures(given), figures(stdout)]).toEqual([
    ["0.418", "21.89"],
    ["0.750", "22.17"],
  ]);
  expect(stderr).toContain("Aim 1 is met");
});

test.each(["guides", "blocks", "free"])(
  "the %s parameters, with σ and κ, are learned in 64 dimensions",
  (parameters) => {
    const h1 = setIntervalCount(2)(h1Problem({ dimension: 64, branches: 2, locals: 1, protocol: "B0" }));
    const problem = addAim({ kind: "variance", time: 0.5, weight: 10, value: 4, block: "local" })(h1);
    const flags = `--parameters ${parameters} --learn-sigma --learn-kappa --optimizer adam --iterations 4`.split(" ");
    const { stderr } = run(["optimize", "-", ...flags], writtenJson(problem));
    const [before, after] = /loss ([\d.]+) → ([\d.]+)/.exec(stderr).slice(1).map(Number);
    expect(after).toBeLessThan(0.95 * before);
  },
);
