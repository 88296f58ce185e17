import { expect, test } from "vitest";
import { solveBridge } from "../math/bridge/bridge.ts";
import { costsOf } from "../math/metrics/costs.ts";
import { METRICS } from "../math/metrics/index.ts";
import { measurementOf, numberOf } from "../math/metrics/metric.ts";
import { EMPTY_OBJECTIVE } from "../math/objective.ts";
import { measureGoals } from "../teaching/goals.ts";
import { usesProbe } from "../teaching/lesson.ts";
import { setSimulation } from "./edits/edit.ts";
import { addObstacle } from "./edits/obstacles.ts";
import { PRESETS } from "./presets/index.ts";
import { reportOf } from "./report.ts";

/**
 * This problem supports every metric except those of guidance. It has a corridor, an obstacle, blocks and several
 * endings, and runs as an ODE from a mixture.
 */
const problem = {
  ...addObstacle([1.5, 0.5], 0.3)(setSimulation({ stochasticity: 0 })(PRESETS["e2-mixture-baseline"]())),
  blocks: [
    { name: "along", size: 1 },
    { name: "__proto__", size: 1 },
  ],
};
const bridge = solveBridge(problem);
const report = reportOf(bridge, problem);

test("no two metrics have one name, label or field of the report", () => {
  for (const key of ["name", "label", "reportKey"]) {
    const values = METRICS.map((metric) => metric[key]).filter(Boolean);
    expect([...new Set(values)]).toEqual(values);
  }
});

test.each(METRICS)(
  "$name can be a goal, and a report that has it gives the same number",
  ({ name, reportKey, per }) => {
    const given = ["classShare", "overshoot"].includes(name) ? PRESETS.guidance() : problem;
    const [value] = measureGoals(given === problem ? bridge : solveBridge(given), given, [{ figure: name }], [1, 0]);
    expect(value).toSatisfy(Number.isFinite);
    if (given === problem)
      expect(measureGoals(bridge, problem, [{ figure: name }])[0] === null).toBe(usesProbe([{ figure: name }]));
    if (reportKey) expect(numberOf(per === "block" ? report[reportKey].along : report[reportKey])).toBe(value);
    else expect(report).not.toHaveProperty(name);
  },
);

test("a report leaves out what the problem lacks, and a block may have any name", () => {
  const bare = reportOf(bridge, { objective: EMPTY_OBJECTIVE, blocks: [] });
  expect(bare.guideCost).toBe(report.guideCost);
  expect(["corridorLoss", "obstacleLoss", "branchingTimes"].filter((key) => key in bare)).toEqual([]);
  expect(Object.keys(report.branchingTimes)).toEqual(["along", "__proto__"]);
});

test("metrics share what they compute once", () => {
  const { once } = measurementOf(bridge, {});
  expect(once(costsOf)).toBe(once(costsOf));
});

test("a report's progress names the current metric and the share of it that is done", () => {
  const heard = [];
  expect(reportOf(bridge, problem, (share, label) => heard.push({ share, label }))).toEqual(report);
  const shares = heard.filter(({ label }) => label === "Guide cost").map(({ share }) => share);
  expect(shares.length).toBeGreaterThan(8);
  expect([shares[0], shares.at(-1), shares]).toEqual([0, 1, shares.toSorted((a, b) => a - b)]);
  expect(heard.map(({ label }) => label)).toContain("Commitment time");
});
