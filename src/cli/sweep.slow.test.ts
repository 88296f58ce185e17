import { expect, test } from "vitest";
import { run } from "../../test/support/cli.ts";
import { expectClose } from "../../test/support/close.ts";
import { randomFile } from "../../test/support/random-problem.ts";

const e1 = run(["preset", "e1-baseline"]).stdout;
const sweep = (flags, text = e1) => run(["sweep", "-", ...flags.split(" ")], text);

function rowsOf({ stdout }) {
  const [header, ...rows] = stdout
    .trim()
    .split("\n")
    .map((line) => line.split(","));
  return rows.map((row) => Object.fromEntries(row.map((cell, i) => [header[i], cell === "" ? null : Number(cell)])));
}

const given = { ...randomFile(1), blocks: [{ name: "first", size: 1 }] };
const scaling = (key) => ({
  intervals: given.protocol.intervals.map((own) => ({
    ...own,
    [key]: key === "kappa" ? 2 * own.kappa : own[key].map((row) => row.map((entry) => 2 * entry)),
  })),
});

test.each([
  ["stiffness", scaling("beta")],
  ["noise", scaling("kappa")],
  ["drift", scaling("sigma")],
  ["horizon", { breaks: given.protocol.breaks.map((time, _, all) => (2 * time) / all.at(-1)) }],
])("a row of a sweep of the %s is the report of that problem", (name, change) => {
  const [, row] = rowsOf(sweep(`--vary ${name} --values 1,2`, JSON.stringify(given)));
  const varied = { ...given, protocol: { ...given.protocol, ...change } };
  const { controlEffort, fieldEffort, branchingTimes, ...rest } = JSON.parse(
    run(["report", "-"], JSON.stringify(varied)).stdout,
  );
  const expected = {
    value: 2,
    ...Object.fromEntries(Object.entries(rest).filter(([, value]) => typeof value === "number")),
    controlEffort: controlEffort.value,
    controlEffortError: controlEffort.standardError,
    fieldEffort: fieldEffort.value,
    fieldEffortError: fieldEffort.standardError,
    "branchingTimes.first": branchingTimes.first,
  };
  expect(Object.keys(row).sort()).toEqual(Object.keys(expected).sort());
  expectClose(
    Object.keys(row).map((key) => row[key]),
    Object.keys(row).map((key) => expected[key]),
    1e-9,
  );
});

test.each([
  ["--values 0.1,1,10", [0.1, 1, 10]],
  ["--values 0:0.3:4", [0, 0.1, 0.2, 0.3]],
  ["--values 0.1:100:4 --log", [0.1, 1, 10, 100]],
  ["--values 2:1:2", [2, 1]],
  ["--values 2:9:1", [2]],
])("%s gives %j", (flags, values) =>
  expect(rowsOf(sweep(`--vary stiffness ${flags}`)).map(({ value }) => value)).toEqual(values),
);

test("a value that float64 cannot hold gives an empty row and a note, and the others stand", () => {
  const result = sweep("--vary noise --values 1,1e-14");
  expect(rowsOf(result).map(({ guideCost }) => guideCost !== null)).toEqual([true, false]);
  expect(result).toMatchObject({ status: 0, stderr: expect.stringMatching(/At 1e-14, .*That row is empty/) });
});

test("a factor on zero, and a --log that is not used, get a note", () =>
  expect(sweep("--vary drift --values 1,2 --log").stderr).toMatch(
    /drift is zero in every interval.*\n.*--log was not used/,
  ));

test.each([
  ["--vary beta --values 1", 2, /Allowed choices are stiffness, noise, drift, horizon/],
  ["--vary noise", 2, /--values/],
  ["--vary noise --values 1:2", 2, /FROM:TO:COUNT/],
  ["--vary noise --values 1:2:0.5", 2, /FROM:TO:COUNT/],
  ["--vary noise --values 1:2:5000", 2, /up to 1,000/],
  ["--vary noise --values 1,x", 2, /a list such as/],
  ["--vary stiffness --values 0:1:3 --log", 2, /must be positive/],
  ["--vary noise --values 1 --out a.json", 2, /cannot write .json/],
  ["--vary noise --values 0,1", 1, /noise cannot be swept to 0. Give values that are positive/],
  ["--vary stiffness --values -1", 1, /not negative/],
  ["--vary horizon --values 1e99", 1, /at most/],
])("%s is refused", (flags, status, message) =>
  expect(sweep(flags)).toMatchObject({ status, stdout: "", stderr: expect.stringMatching(message) }),
);
