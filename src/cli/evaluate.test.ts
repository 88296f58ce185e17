import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { run, scratchFolder } from "../../test/support/cli.ts";
import { expectAnswer } from "../../test/support/close.ts";
import { vectorAnswers, vectorNames } from "../../test/support/vectors.ts";
import { formatJson } from "../formats/text/format-json.ts";

const E1 = "test/vectors/e1-baseline.problem.json";

test.each(vectorNames)("evaluate meets the answers for %s", (name) => {
  const { status, stdout, stderr } = run([
    "evaluate",
    `test/vectors/${name}.problem.json`,
    "--probes",
    `test/vectors/${name}.expected.json`,
  ]);
  expect([status, stderr]).toEqual([0, ""]);
  vectorAnswers(name).forEach((answer, i) => expectAnswer(JSON.parse(stdout)[i], answer));
});

test("--out is written whole or not at all", () => {
  const folder = scratchFolder();
  const out = join(folder, "out.json");
  writeFileSync(out, "mine");
  expect(run(["evaluate", E1, "--probes", "-", "--out", out], '[{"t": 2, "points": []}]').status).toBe(1);
  expect(readFileSync(out, "utf8")).toBe("mine");
  expect(run(["evaluate", E1, "--probes", "-", "--out", out], '[{"t": 1, "points": [[3, 0]]}]').stdout).toBe("");
  expect(JSON.parse(readFileSync(out, "utf8"))[0].responsibilities[0][0]).toBeCloseTo(0.5, 12);
  expect(readdirSync(folder)).toEqual(["out.json"]);
});

test.each([
  [["evaluate", "absent.json", "--probes", "-"], "", 1, /absent\.json: There is no such file/],
  [["evaluate", E1, "--probes", "-"], '[{"t": 0.5, "points": [[1]]}]', 1, /probes\[0\]\.points\[0\] has 1 entry/],
  [["evaluate", E1, "--probes", "-"], '[{"t": -1, "points": []}]', 1, /probes\[0\]\.t is -1\. Choose a time/],
  [["evaluate", E1], "", 2, /--probes/],
  [["evaluate", E1, "--probes", "-", "--fast"], "", 2, /unknown option/],
])("%j fails with a message and no stack trace", (args, input, status, message) => {
  const result = run(args, input);
  expect([result.status, result.stdout]).toEqual([status, ""]);
  expect(result.stderr).toMatch(message);
  expect(result.stderr).not.toMatch(/^\s+at /m);
});

test.each([0, 1, 3])("%i answers, written one by one, are laid out as one list", (count) => {
  const probes = Array.from({ length: count }, (_, n) => ({ t: n / 4, points: [[1, n]] }));
  const { stdout } = run(
    ["evaluate", "test/vectors/e1-baseline.problem.json", "--probes", "-"],
    JSON.stringify(probes),
  );
  expect(JSON.parse(stdout)).toMatchObject(probes);
  expect(stdout).toBe(formatJson(JSON.parse(stdout)));
});
