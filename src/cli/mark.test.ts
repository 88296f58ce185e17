import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import Papa from "papaparse";
import { expect, test } from "vitest";
import { run, scratchFolder } from "../../test/support/cli.ts";
import { classOfSixty, fileOf, handIn, linkOf, stiffened, TASK } from "../../test/support/hand-ins.ts";
import { writtenJson } from "../../test/support/written.ts";

function folderWith(files) {
  const folder = scratchFolder();
  mkdirSync(join(folder, "class"));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  return (name) => join(folder, name);
}
const rowsOf = (csv) => Papa.parse(csv, { header: true, skipEmptyLines: true }).data;

test("sixty hand-ins, some damaged and one forged, are marked in one go", () => {
  const files = Object.entries(classOfSixty()).map(([name, text]) => [`class/${name}`, text]);
  const path = folderWith({ "task.json": writtenJson(TASK), ...Object.fromEntries(files) });
  const { status, stderr } = run(["mark", path("task.json"), path("class"), "--out", path("marks.csv")]);
  expect([status, stderr]).toEqual([
    0,
    "note: 60 hand-ins: 48 passed, 6 did not pass, 2 changed something locked, 4 could not be read.\n",
  ]);
  const rows = rowsOf(readFileSync(path("marks.csv"), "utf8"));
  expect(Object.keys(rows[0]).join()).toBe(
    "name,result,corridorLoss,controlEffort,goalsMet,goals,lockedChanges,answer,notes,source",
  );
  expect([3, 7, 8, 9, 11, 31].map((n) => rows[n])).toMatchObject([
    { name: "Student 4", result: "not passed", goalsMet: "1", goals: "2" },
    { name: "Student 8", result: "locked changed", lockedChanges: "corridor", goalsMet: "0" },
    { name: "Student 9", result: "locked changed", lockedChanges: "noise", goalsMet: "0" },
    { name: '\'=HYPERLINK("x")', result: "passed", answer: '\'-1 + 2, "quoted"\n<b>Zoë</b>' },
    { name: "Student 12", result: "unreadable", corridorLoss: "", notes: expect.stringMatching(/cut off/) },
    { name: "Student 32", result: "unreadable", source: `${path("class/links.txt")}, line 2 (Student 32)` },
  ]);
  expect(Number(rows[7].corridorLoss)).toBeCloseTo(0.702481, 6);
});

test("the task may be a link or a lesson's name, and a hand-in a link or standard input", () => {
  const link = linkOf(handIn("A", stiffened(50)));
  const task = linkOf({ version: 1, setup: TASK.steps[0].setup, lesson: TASK });
  const results = (args, input) =>
    JSON.parse(run(["mark", ...args, "--json"], input).stdout).map(({ result }) => result);
  expect(results([task, link, "-"], fileOf(handIn("B", stiffened(3))))).toEqual(["passed", "not passed"]);
  expect(results(["guides", link])).toEqual(["other task"]);
  for (const path of ["absent.json", "*.json"])
    expect(run(["mark", task, link, path])).toMatchObject({
      status: 1,
      stdout: "",
      stderr: expect.stringContaining(`${path}: There is no such file`),
    });
});

test("a hand-in, a problem or an unclear step is refused as the task", () => {
  const path = folderWith({
    "a.json": fileOf(handIn("A", stiffened(50))),
    "problem.json": writtenJson(stiffened(3)),
    "two.json": writtenJson({ ...TASK, steps: [TASK.steps[0], TASK.steps[0]] }),
  });
  const attempt = (task, ...flags) => run(["mark", path(task), "-", ...flags], linkOf(handIn("A", stiffened(50))));
  expect(["a.json", "problem.json", "two.json"].map((task) => attempt(task))).toMatchObject([
    {
      status: 1,
      stdout: "",
      stderr: expect.stringMatching(/is a student's hand-in\. The first argument must be your own task/),
    },
    { status: 1, stdout: "", stderr: expect.stringMatching(/is not a task or a lesson/) },
    { status: 1, stdout: "", stderr: expect.stringMatching(/step 1 or 2\. Choose the step with --step/) },
  ]);
  expect(rowsOf(attempt("two.json", "--step", "2").stdout)).toMatchObject([
    { result: "passed", notes: "It was made for step 1." },
  ]);
});
