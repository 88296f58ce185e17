import { describe, expect, test } from "vitest";
import { npzOf } from "../../../../test/support/npz.ts";
import { range } from "../../../math/linalg/vector.ts";
import { encodeProblem } from "../../../problem/decode.ts";
import { readProblem, writeProblem } from "../../problem-file.ts";
import { prepareSubmission } from "../../grading/grade.ts";
import { formatCsv } from "../../text/csv.ts";
import { meantFor } from "../choices.ts";
import { inspect, interpret } from "../interpret.ts";
import { snapshotsOfFiles } from "../snapshot-files.ts";
import { fitTimeCourse } from "../time-course.ts";

const numbersOf = (text, request) => [...interpret(text, request).contents.slices[0].x];
const columnOf = (cells) => formatCsv([["a", "b"], ...cells.map((cell) => [cell, 7])]).replaceAll("'-", "-");
const firstColumn = (cells, request) => numbersOf(columnOf(cells), request).filter((_, n) => n % 2 === 0);
/** Builds a table with six rows for each time. */
const course = (name, times, names = ["a", "b"]) =>
  [
    [name, ...names],
    ...times.flatMap((time, k) => range(6).map((n) => [`"${time}"`, k + Math.sin(n) / 9, Math.cos(2 * n)])),
  ].join("\n");
const timesOf = (text, request) => interpret(text, request).contents.slices.map(({ t }) => t);
const fit = (text, settings) =>
  fitTimeCourse(interpret(text, { purpose: "course" }).contents, { components: 1, ...settings }).problem;

describe("cells", () => {
  test.each([
    ["decimal commas between spaces", "1,5 2,5\n3,5 4,5"],
    ["decimal commas between semicolons", "1,5;2,5\n3,5;4,5"],
    ["names with spaces between tabs", "well 1\t1.5\t2.5\nwell 2\t3.5\t4.5"],
    ["semicolons within a text", "tags,a,b\nu;v,1.5,2.5\nw;z,3.5,4.5"],
    ["a title with a comma above spaces", "Run 3, 2024\n1.5 2.5\n3.5 4.5\n# end"],
    ["a footer of means", "name,a,b\nu,1.5,2.5\nv,3.5,4.5\n,,\nMean,2.5,3.5\nSD,1.4,1.4\nMax,3.5,4.5"],
    ["a footer in a column of numbers", "id,a,b\n1,1.5,2.5\n2,3.5,4.5\nTotal:,5,7"],
    ["a remark below", "a,b\n1.5,2.5\n3.5,4.5\nSource: our own survey"],
  ])("with %s are read", (_, text) => expect(numbersOf(text)).toEqual([1.5, 2.5, 3.5, 4.5]));

  test.each(["name,a\nAnn,1.5\nMax,2.5", "grade,a\naverage,1.5\naverage,2.5"])("of %j have no footer", (text) =>
    expect(numbersOf(text)).toEqual([1.5, 2.5]),
  );
});

describe("numbers", () => {
  test("that prove their decimal mark keep it, whatever is chosen for another column", () =>
    expect(numbersOf("a;b\n1,273;1.273\n779;0.5", { decimal: "comma" })).toEqual([1.273, 1.273, 779, 0.5]));

  test.each([
    [
      ["1,500.3", "1,273", "779"],
      [1500.3, 1273, 779],
    ],
    [
      ["1.500,3", "1.273", "779"],
      [1500.3, 1273, 779],
    ],
    [
      ["1 500,3", "12\u202f000", "0,5"],
      [1500.3, 12000, 0.5],
    ],
    [
      ["1'500.25", "1,23,456", "2"],
      [1500.25, 123456, 2],
    ],
    [
      ["$1,200.50", "-$3", "0"],
      [1200.5, -3, 0],
    ],
    [
      ["12 %", "7.5%"],
      [12, 7.5],
    ],
    [
      ["tensor(0.5)", "tensor([-1.], device='cuda:0')", "np.float64(2e-3)"],
      [0.5, -1, 0.002],
    ],
    [
      ["1,273", "2,500"],
      [1.273, 2.5],
    ],
    [
      ["1,273", "0,5", "779"],
      [1.273, 0.5, 779],
    ],
    [
      ["1.273", "779"],
      [1.273, 779],
    ],
  ])("%j are %j", (cells, values) => expect(firstColumn(cells)).toEqual(values));

  test("that have two readings are asked about, and then read either way", () => {
    const { answers } = inspect(columnOf(["1,273", "779"]), { inLab: true }).question;
    expect(answers.map(({ label, choices }) => [label, firstColumn(["1,273", "779"], choices)[0]])).toEqual([
      ["1273", 1273],
      ["1.273", 1.273],
    ]);
  });

  test("follow the decimal comma of another column", () =>
    expect(numbersOf("a;b\n1,273;0,5\n779;2")).toEqual([1.273, 0.5, 779, 2]));

  test("with different signs are not put on one scale", () =>
    expect(() => firstColumn(["12%", "15%", "0.5"])).toThrow(/Line 4.*same way/));
});

describe("times", () => {
  test.each([
    [
      ["2024-02-28 18:00:00+00:00", "2024-02-29T07:00:00+01:00"],
      [0, 0.5],
    ],
    [
      ["28/02/2024", "01/03/2024"],
      [0, 2],
    ],
    [
      ["2/28/24 6:00 PM", "3/1/24 12:00 AM"],
      [0, 1.25],
    ],
    [
      ["02.03.2024", "04.03.2024"],
      [0, 2],
    ],
    [
      ["28-Feb-2024", "Mar 1, 2024"],
      [0, 2],
    ],
    [
      ["2024/12/31", "2025/01/02"],
      [0, 2],
    ],
    [
      ["2024-01", "2024-03"],
      [0, 60],
    ],
    [
      ["20241231", "20250102"],
      [0, 2],
    ],
    [
      ["0 days 00:00:00", "1 days 06:00:00"],
      [0, 1.25],
    ],
    [
      ["0", "30 min", "2h"],
      [0, 30, 120],
    ],
    [
      ["06:00", "07:30"],
      [6, 7.5],
    ],
    [
      ["E8.5", "E10.5"],
      [8.5, 10.5],
    ],
  ])("%j are %j", (cells, times) => expect(timesOf(course("time", cells))).toEqual(times));

  test("that fit two orders of day and month are asked about", () => {
    const text = course("date", ["02/03/2024", "02/04/2024"]);
    expect(() => interpret(text)).toThrow(/2 March 2024 if the day comes first.*--date-order/);
    expect(["dmy", "mdy"].map((dateOrder) => timesOf(text, { dateOrder })[1])).toEqual([31, 1]);
  });

  test.each([
    [
      ["early", "mid", "late"],
      [2, 0, 1],
    ],
    [
      ["late=7", "early=0", "mid=2"],
      [7, 0, 2],
    ],
    [
      [9, 1, 4],
      [9, 1, 4],
    ],
  ])("that are stages follow %j", (times, expected) => {
    const points = interpret(course("stage", ["late", "early", "mid"]), { purpose: "course", times }).contents;
    const { slices } = snapshotsOfFiles([{ name: "f", points }], times).points;
    expect(range(3).map((k) => slices.find(({ x }) => Math.round(x[0]) === k).t)).toEqual(expected);
  });

  test("of one array of times × N × d come from the user", () => {
    const times = [0, 2, 7];
    const points = interpret(npzOf({ x: range(3).map((k) => range(5).map((n) => [k, n])) }), {
      purpose: "course",
      times,
    }).contents;
    expect(snapshotsOfFiles([{ name: "f", points }], times).points.slices.map(({ t, x }) => [t, x[0]])).toEqual([
      [0, 0],
      [2, 1],
      [7, 2],
    ]);
  });

  test("that were mistyped are refused before any fit, and can be left out", () => {
    const text = `${course("day", [2, 4, 6])}\n44,1,1`;
    const onProgress = () => expect.unreachable();
    expect(() => fit(text, { onProgress })).toThrow(/snapshot at 44 has 1 point.*--leave-out 44/);
    expect(() => fit(text, { onProgress, components: 200 })).toThrow(/limit/);
    expect(fit(text, { leaveOut: [44] }).protocol.breaks).toEqual([0, 4]);
    expect(
      timesOf(`${course("date", ["2024-03-02", "2024-03-04"])}\n2024-02-31,1,1`, { dropUnreadable: true }),
    ).toEqual([0, 2]);
  });
});

describe("one clock", () => {
  const gradedTimes = (problem, text, choices) =>
    prepareSubmission(
      problem,
      interpret(text, { ...meantFor(problem), ...choices, purpose: "grade" }).contents,
    ).points.slices.map(({ t }) => t);

  test("with a date is kept in version 3, and a date in an older file stays the user's own", () => {
    const problem = fit(course("date", ["2024-03-02 06:00", "2024-03-04", "2024-03-05"]), { holdOut: "2024-03-04" });
    const file = encodeProblem(problem);
    expect(file).toMatchObject({ version: 3, dataUnits: { time: { date: "2024-03-02 06:00" } } });
    expect(gradedTimes(readProblem(writeProblem(problem)).problem, course("when", ["2024-03-04"]))).toEqual([1.75]);
    const older = readProblem(JSON.stringify({ ...file, version: 2 })).problem;
    expect([older.dataUnits.time.date, JSON.parse(writeProblem(older)).dataUnits]).toEqual([undefined, file.dataUnits]);
  });

  test("that was named t is told from the bridge's by the other columns, or by the user", () => {
    const [named, unnamed] = [
      ["a", "b"],
      ["x", "y"],
    ].map((names) => fit(course("t", [2, 4, 8], names)));
    expect(gradedTimes(named, course("t", [4]))).toEqual([2]);
    expect(gradedTimes(named, course("t", [4], ["x1", "x2"]))).toEqual([4]);
    expect(
      ["data", "bridge", undefined].map((clock) => gradedTimes(unnamed, course("t", [4], ["x", "y"]), { clock })[0]),
    ).toEqual([2, 4, 4]);
  });

  test("names the data's own range for a time outside it", () =>
    expect(() => gradedTimes(fit(course("day", [2, 4, 8])), course("day", [9]))).toThrow(
      /at day 9, and the problem runs from day 2 to day 8/,
    ));
});

test.each([
  [
    "k,weight,mean_x,mean_y,std_x,std_y\n1,0.25,0,1,1,2\n2,0.75,3,4,2,3",
    [
      [4, 0],
      [0, 9],
    ],
  ],
  [
    "pi,mu1,mu2,cov_11,cov_12,cov_22\n0.25,0,1,1,0,1\n0.75,3,4,4,0.5,9",
    [
      [4, 0.5],
      [0.5, 9],
    ],
  ],
])("a table of a mixture's fields is that mixture: %#", (text, covariance) =>
  expect(interpret(text).contents.components[1]).toEqual({ weight: 0.75, mean: [3, 4], covariance }),
);
