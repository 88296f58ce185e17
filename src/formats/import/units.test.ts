/** Tests files whose times, units or column names differ from those of the problem that they are used with. */

import { describe, expect, test } from "vitest";
import { range } from "../../math/linalg/vector.ts";
import { prepareSubmission } from "../grading/grade.ts";
import { readProblem } from "../problem-file.ts";
import { meantFor } from "./choices.ts";
import { interpret } from "./interpret.ts";
import { snapshotsOfFiles } from "./snapshot-files.ts";
import { fitTimeCourse } from "./time-course.ts";

const rowsAt = (time, k = 0) =>
  range(8).map((n) => [time, k + Math.sin(n) / 9, 5 + Math.cos(2 * n)].filter((cell) => cell !== null));
const table = (names, times) => [names, ...times.flatMap(rowsAt)].join("\n");
const read = (text, request) => interpret(text, { purpose: "course", ...request });
const timesOf = (text) => read(text).contents.slices.map(({ t }) => t);
const courseOf = (name, times, settings) =>
  fitTimeCourse(read(table(`${name},a,b`, times)).contents, { components: 1, ...settings });
const HOURS = ["0 h", "12 h", "96 h"];

describe("a waypoint", () => {
  test.each([
    ["time", HOURS, "time", "3 d", 72],
    ["time", ["0 min", "30 min", "1 d"], "time", "6 h", 360],
    ["hours", [0, 12, 96], "day", 3, 72],
    ["Time (h)", [24, 36, 96], "days", 3, 48],
    ["day", [2, 4, 10], "days", 7, 5],
    ["day", [2, 4, 10], "time_h", 72, 1],
  ])("of a course in %s %j, from a column %s of %s, is at %d", (name, times, otherName, time, expected) => {
    const into = courseOf(name, times).problem;
    const { problem } = readProblem(table(`${otherName},a,b`, [time]), { into, as: "waypoint", components: 1 });
    expect(problem.waypoints.map(({ time }) => time)).toContain(expected);
  });

  test.each([
    ["day2.csv", 48],
    ["6h.csv", 6],
  ])("from %s is at %d hours", (fileName, expected) => {
    const options = { into: courseOf("time", HOURS).problem, as: "waypoint", components: 1, fileName };
    expect(readProblem(table("a,b", [null]), options).problem.waypoints.map(({ time }) => time)).toContain(expected);
  });

  test("is suggested for a later day that would replace the source", () =>
    expect(
      readProblem(table("day,a,b", [7]), { into: courseOf("day", [2, 4, 10]).problem, fit: true }).notes.join(),
    ).toMatch(/replace the source, though the file is for day 7/));
});

describe("a submission", () => {
  const { problem } = courseOf("time", HOURS);
  const prepared = (text) =>
    prepareSubmission(problem, read(text, { ...meantFor(problem), purpose: "grade" }).contents);

  test("in days is graded in the problem's hours", () =>
    expect(prepared(table("time,a,b", ["1 d"])).points.slices[0].t).toBe(24));

  test.each(["B,A", "b (mm),a (mm)"])("with the columns %s is put in the problem's order", (names) =>
    expect([...prepared(`${names}\n1,2\n3,4`).points.slices[0].x]).toEqual([2, 1, 4, 3]),
  );

  test("with other names is told how they were matched", () =>
    expect(prepared("p,q\n1,2\n3,4").notes.join()).toMatch(/"p" and "q" were read as the problem's "a" and "b"/));
});

describe("the times of a course", () => {
  test.each([
    [
      [202311, 202312, 202401],
      [0, 30, 61],
    ],
    [
      ["11:00 AM", "12:30 PM", "1:00 PM"],
      [11, 12.5, 13],
    ],
    [
      ["0h", "1h30", "2h"],
      [0, 1.5, 2],
    ],
    [
      ["15:00", "30:00", "1:00:00"],
      [0.25, 0.5, 1],
    ],
  ])("%j are %j", (cells, times) => expect(timesOf(table("time,a,b", cells))).toEqual(times));

  test("may stand in one column of dates and one of times of day", () =>
    expect(timesOf(table("date,time,a,b", ["2024-03-01,09:00", "2024-03-01,15:00", "2024-03-02,09:00"]))).toEqual([
      0, 0.25, 1,
    ]));

  test.each([
    [["22:00", "23:00", "00:00", "01:00"], /in the order 22, 23, 0 and 1, and were sorted/],
    [["0900", "0930", "1000"], /write it as 09:30/],
  ])("%j get a note", (cells, note) => expect(read(table("time,a,b", cells)).notes.join()).toMatch(note));

  test("can be held out in their own unit", () =>
    expect(courseOf("time", ["0 min", "2 h", "1 d"], { holdOut: "2h" }).heldOut.time).toBe(120));

  const files = (...names) => names.map((name) => ({ name, points: read(table("a,b", [null])).contents }));

  test("may be in the files' names, or given, in mixed units", () => {
    for (const { points } of [
      snapshotsOfFiles(files("c_30min.csv", "c_2h.csv")),
      snapshotsOfFiles(files("p.csv", "q.csv"), ["30min", "2h"]),
    ])
      expect([points.timeName, points.slices.map(({ t }) => t)]).toEqual(["time (min)", [30, 120]]);
  });

  test("get a note if they are given in another order than the files' names suggest", () =>
    expect(snapshotsOfFiles(files("day1.csv", "day10.csv", "day2.csv"), [1, 2, 10]).notes.join()).toMatch(
      /"day10.csv" got 2/,
    ));
});

describe("a table", () => {
  const rows = range(24).map((n) => `s${n};${(10 + Math.sin(n)).toFixed(2)};${(20 + Math.cos(n)).toFixed(2)}`);
  const sheet = (lines) => ["kind;a;b", ...lines].join("\n");

  test.each([
    ["statistics in French", [...rows, "Moyenne;10;20", "Écart-type;1;2", "IC 95%;0.2;0.4"]],
    [
      "a mean under each block",
      [...rows.slice(0, 12), "Mean;10;20", "SD;1;1", ...rows.slice(12), "Mean;10;20", "SD;1;1"],
    ],
  ])("with %s has only its points", (_, lines) => expect(interpret(sheet(lines)).summary).toBe("24 points in 2-D."));

  test("with statistics beside it keeps all its rows", () =>
    expect(interpret(["id;a;b;mean", ...rows.with(0, `${rows[0]};10.5`)].join("\n")).summary).toBe(
      "24 points in 2-D.",
    ));

  test.each([
    [`a;b${"\n1.035;2.305".repeat(8)}\n987;1.695`, /--decimal/],
    ["a,b\n10,35,19,2\n9,81,20,7", /2 names above 4 columns/],
    ["a,b\n1.5,2.5\nb,a\n2.5,1.5", /columns in another order/],
    [`a,b${"\n1.5 mm,2.5 mm".repeat(4)}`, /units in its cells/],
  ])("%j is not guessed at", (text, message) =>
    expect(() => interpret(text, { dropUnreadable: true })).toThrow(message),
  );

  test.each([
    [[...rows, "x;10;-999", "y;11;-999"], /value -999 in column "b"/],
    [
      rows.map((row, n) => row.replace(/s\d+/, n % 2 ? "drug" : "control")),
      /groups in column "kind" were used together/,
    ],
  ])("%# gets a note", (lines, note) => expect(interpret(sheet(lines)).notes.join()).toMatch(note));
});
