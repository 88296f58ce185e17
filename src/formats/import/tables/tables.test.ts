import { describe, expect, test } from "vitest";
import { expectClose } from "../../../../test/support/close.ts";
import { npzOf } from "../../../../test/support/npz.ts";
import { range } from "../../../math/linalg/vector.ts";
import { encodeProblem } from "../../../problem/decode.ts";
import { PRESETS } from "../../../problem/presets/index.ts";
import { readProblem, writeProblem } from "../../problem-file.ts";
import { formatCsv } from "../../text/csv.ts";
import { inspect, interpret } from "../interpret.ts";
import { fitTimeCourse } from "../time-course.ts";

const ROWS = 24;
const measure = (n) => Math.sin(n);
const other = (n) => Math.cos(3 * n);
const tableOf = (columns) =>
  formatCsv([Object.keys(columns), ...range(ROWS).map((n) => Object.values(columns).map((cell) => cell(n)))]);
const few = (n) => n % 3;

describe("a column's role", () => {
  test.each([
    ["obs", (n) => n + 1, "index", /as an index/],
    ["X", (n) => n + 1, "index", /as an index/],
    ["rank", (n) => (7 * n) % ROWS, "index", /as an index/],
    ["cell", (n) => n % 12, "index", /as an index/],
    ["Patient ID", (n) => 1000 + 17 * (n >> 1), "index", /as an index/],
    ["Barcode", (n) => (n === 3 ? "" : 1000 + n + (n > 9 ? 5 : 0)), "index", /as an index/],
    ["Date", (n) => `2024-03-0${1 + few(n)}`, "time", /days since the first/],
    ["day", (n) => (n % 8 ? "" : n), "time", /filled with the time above them/],
    ["x3", (n) => n, "coordinate"],
    ["cluster_id", few, "label", /as group labels.*--time-column/],
    ["cellClass", few, "label", /as group labels/],
    ["species", (n) => "abc"[few(n)], "label", /cells are text or empty/],
    ["remark", (n) => (n === 20 ? 'two\nlines, "quoted"' : ""), "label", /cells are text or empty/],
    ["empty", () => "NA", "ignored", /cells are text or empty/],
    ["Day", few, "time", /"Day" was read as the time/],
    ["time (h)", (n) => few(n) / 2, "time", /was read as the time/],
    ["timepoint", (n) => `D${few(n)}`, "time", /^Column "timepoint" was read as the time\.$/],
    ["timepoint", (n) => `E${few(n)}`, "time", /the number in each cell/],
    ["time", (n) => `2024-02-${27 + few(n)}`, "time", /days since the first/],
    ["time", (n) => ["Lunch", "Dinner"][n % 2], "label", /cells are text or empty/],
    ["hours per week", (n) => 40 + 10 * other(n), "coordinate"],
    ["cylinders", few, "coordinate", /"cylinders".*only 3 values.*--columns/],
    ["dose", () => 5, "coordinate", /"dose".*the same value.*--columns/],
    ["weight", (n) => 1 + few(n) + other(n), "weight", /the weight of each point/],
    ["w", (n) => 2 + other(n), "coordinate"],
    ["w", (n) => (few(n) + 1) / 48, "weight", /the weight of each point/],
    ["s1", other, "coordinate"],
  ])("%# %s", (name, cell, role, note) => {
    const text = tableOf({ x1: measure, [name]: cell, x2: other });
    expect(inspect(text, { inLab: true }).table.columns.map((column) => column.role)).toEqual([
      "coordinate",
      role,
      "coordinate",
    ]);
    const { contents, notes } = interpret(text);
    expect([contents.dimension, contents.slices.flatMap(({ rows }) => [...rows]).length]).toEqual([
      role === "coordinate" ? 3 : 2,
      ROWS,
    ]);
    expect(notes.join("\n")).toMatch(note ?? /^$/);
  });

  test("a weight beside a height is a coordinate, unless the user says otherwise", () => {
    const text = tableOf({ height: measure, weight: (n) => 2 + other(n) });
    expect(interpret(text)).toMatchObject({
      contents: { dimension: 2 },
      notes: [expect.stringContaining("--weight-column")],
    });
    expect(interpret(text, { weightColumn: "weight" }).contents.slices[0].weights[0]).toBe(3);
  });

  test("that is set in the lab overrides the guess, and the scatter plot follows", () => {
    const text = tableOf({ a: measure, label: few, b: other });
    expect(inspect(text, { inLab: true }).table.scatter).toMatchObject({ axes: ["a", "b"], groups: ["0", "1", "2"] });
    const { table } = inspect(text, { inLab: true, roles: { 0: "ignored", 1: "coordinate" } });
    expect(table.scatter).toMatchObject({ axes: ["label", "b"], groups: [] });
    expect(table.scatter.points[1]).toMatchObject({ x: 1, y: other(1) });
  });

  test("can be set even while a column cannot be read", () => {
    const text = tableOf({ a: measure, b: (n) => (n === 5 ? "oops" : other(n)) });
    expect(inspect(text, { inLab: true })).toMatchObject({
      error: expect.stringMatching(/^Line 7, column 2 is "oops"/),
      table: { rowCount: ROWS },
    });
    expect(interpret(text, { columns: ["a"] }).contents.dimension).toBe(1);
  });
});

describe("choices", () => {
  const text = tableOf({
    day: (n) => `day ${few(n)}`,
    pc1: measure,
    pc2: other,
    pc3: (n) => n / 7,
    kind: (n) => "AB"[n % 2],
  });
  const read = (request) => interpret(text, request).contents;

  test.each([
    [
      ["pc3", "PC1"],
      ["pc3", "pc1"],
    ],
    [["pc1:pc3"], ["pc1", "pc2", "pc3"]],
    [
      ["3-4", 2],
      ["pc2", "pc3", "pc1"],
    ],
  ])("the columns %j", (columns, names) => expect(read({ columns }).coordinates).toEqual(names));

  test.each([
    [{ day: 1 }, 8],
    [{ day: "Day 1" }, 8],
    [{ day: [0, 2], kind: "a" }, 8],
  ])("the rows where %j", (where, count) =>
    expect(read({ where }).slices.flatMap(({ rows }) => [...rows])).toHaveLength(count),
  );

  test.each([
    [{ columns: ["pc4"] }, /no column "pc4"\. Give "day", "pc1"/],
    [{ columns: ["pc1", "2"] }, /"pc1" is chosen twice/],
    [{ columns: ["kind"] }, /Line 2, column 5 is "A"/],
    [{ where: { day: 9 } }, /no row left with "9".*"day 0", "day 1" and "day 2"/],
    [{ timeColumn: "kind" }, /"kind" holds neither numbers/],
  ])("%j is refused", (request, message) => expect(() => read(request)).toThrow(message));
});

test.each([
  ["a row of units", "a,b\n(mm),(g)\n1.5,2\n3,4", /units/],
  ["a header that comes again", "a,b\n1.5,2\na,b\n3,4", /^$/],
  ["a remark beside one row", "a,b\n1.5,2\n3,4,check this\n,\n5,", /Text after the last column was ignored.*Line 3/],
  ["a header in a comment", "# a,b\n1.5,2\n3,4", /^$/],
  ["thousands separators in a column that is not used", 'a,id,b\n1.5,"1,000",2\n3,"2,000",4', /index/],
  ...["", "NA", "NaN", "inf", "?", "#N/A", "#DIV/0!"].map((cell) => [
    `the missing value "${cell}"`,
    `a,b\n1.5,2\n${cell},7\n3,4`,
    /1 row of 3 was dropped/,
  ]),
  ["a null in JSON", '{"a": [1.5, null, 3], "b": [2, 7, 4]}', /1 row of 3 was dropped/],
  ["a record without a field", '[{"a": 1.5, "b": 2}, {"b": 7}, {"a": 3, "b": 4}]', /1 row of 3 was dropped/],
])("a table with %s is read", (_, text, note) => {
  const { contents, notes } = interpret(text);
  expect([[...contents.slices[0].x], contents.coordinates]).toEqual([
    [1.5, 2, 3, 4],
    ["a", "b"],
  ]);
  expect(notes.join("\n")).toMatch(note);
});

test("a column of numbers is not passed over because most are written oddly", () =>
  expect(() => interpret("a,b\n(0.5),1\n(0.25),2\n0.5,7")).toThrow(/^Line 2, column 1 is "\(0\.5\)"/));

test("rows with a word among their numbers are dropped on request", () => {
  const text = "a,b\n1.5,2\n<LOD,7\n3,4";
  expect(() => interpret(text)).toThrow(/"<LOD".*--drop-unreadable/);
  expect([...interpret(text, { dropUnreadable: true }).contents.slices[0].x]).toEqual([1.5, 2, 3, 4]);
});

test("one decimal comma among points is refused, or dropped on request", () => {
  const text = "a;b\n1.5;2\n412,5;7\n3;4.25";
  expect(inspect(text, { inLab: true })).toMatchObject({
    error: expect.stringMatching(/^Line 3, column 1/),
    table: { hasWords: true },
  });
  expect([...interpret(text, { dropUnreadable: true }).contents.slices[0].x]).toEqual([1.5, 2, 3, 4.25]);
});

test("a column that numbers blocks of rows gets a note", () => {
  const text = formatCsv([["size", "chick"], ...range(90).map((n) => [measure(n), 1 + Math.floor(n / 5)])]);
  expect(interpret(text).notes).toEqual([expect.stringMatching(/"chick".*group numbers/)]);
});

test("sheets that are named for times are one time course, and others are not", () => {
  const book = (...names) => ({ sheets: names.map((name, n) => ({ name, text: `a\tb\n${n}.5\t2\n3\t4\n5\t7` })) });
  expect(interpret(book("Day 2", "Day 7")).contents.slices.map(({ t, x }) => [t, x[0]])).toEqual([
    [2, 0.5],
    [7, 1.5],
  ]);
  expect(interpret(book("Sheet1", "Sheet2")).contents.slices).toHaveLength(1);
});

test("a quotation mark that is never closed does not swallow rows", () =>
  expect(() => interpret('x,y,name\n1,2,a\n3,4,b\n5,6,"c\n7,8,d')).toThrow(/^Line 4 has a quotation mark/));

test("an array's row with NaN is dropped", () =>
  expect([
    ...interpret(
      npzOf({
        x: [
          [1, 2],
          [NaN, 0],
          [3, 4],
        ],
      }),
    ).contents.slices[0].x,
  ]).toEqual([1, 2, 3, 4]));

describe("placing points", () => {
  const e1 = PRESETS["e1-baseline"]();
  const timed = tableOf({ t: (n) => [0.5, 1, 0][few(n)], x: (n) => 10 * few(n) + measure(n), y: other });
  const centreOf = ({ components }) => Math.round(components[0].mean[0] / 10);

  test("takes the greatest time, or a waypoint's own", () => {
    expect(centreOf(readProblem(timed, { components: 1 }).problem.target)).toBe(1);
    const { waypoints, version } = encodeProblem(
      readProblem(timed, { into: e1, as: "waypoint", time: 0.5, components: 1 }).problem,
    );
    expect([version, waypoints[0].time, centreOf(waypoints[0])]).toEqual([2, 0.5, 0]);
    expect(() => readProblem(timed, { into: e1, as: "waypoint", time: 1 })).toThrow(
      /strictly between 0 and the horizon/,
    );
    expect(() => readProblem(timed, { into: e1, as: "waypoint" })).toThrow(/needs a time/);
  });

  test("takes all the rows of a log that has one per time", () =>
    expect(readProblem(tableOf({ time: (n) => n / 10, x: measure, y: other })).notes.join()).toContain(
      "all rows were imported",
    ));

  test("fits a source of more points than a source may have", () => {
    const many = npzOf({ x: range(12_000).map((n) => [measure(n), other(n)]) });
    expect(() => readProblem(many, { into: e1 })).toThrow(/--fit/);
    expect(readProblem(many, { into: e1, fit: true, components: 2 }).problem.source.components).toHaveLength(2);
  });

  test("standardises on request, and says how to undo it", () => {
    const text = tableOf({ mass: (n) => 4000 + 800 * measure(n), length: (n) => other(n) / 100 });
    expect(readProblem(text).notes.join()).toContain("--standardise");
    const { target, description, coordinates } = readProblem(text, { standardise: true, components: 1 }).problem;
    const [{ mean, covariance }] = target.components;
    expectClose([mean, covariance[0][0], covariance[1][1]], [0, 0, 1, 1], 1e-3);
    const [, centre, deviation] = /mass = (\S+) \+ (\S+) · x1/.exec(description).map(Number);
    expectClose(
      centre + deviation * mean[0],
      readProblem(text, { components: 1 }).problem.target.components[0].mean[0],
      1e-12,
    );
    expect(coordinates[0]).toBe("mass, standardised");
    expect(() => readProblem(text, { standardise: true, into: e1 })).toThrow(/imported as a new problem/);
  });

  test("lets the weights enter the fit", () => {
    const text = tableOf({ x: (n) => 100 * (n % 2) + measure(n), y: other, weight: (n) => (n % 2 ? 3 : 1) });
    expect(readProblem(text, { components: 2 }).problem.target.components[0].weight).toBeCloseTo(0.75, 9);
    expect(() => readProblem(text, { into: e1 })).toThrow(/has weights/);
  });
});

describe("the names of the coordinates", () => {
  const { problem } = readProblem(tableOf({ "<b>left": measure, right: other }));

  test("come from the columns, and stay in a file of version 1", () => {
    expect(encodeProblem(problem)).toMatchObject({ version: 1, coordinates: ["<b>left", "right"] });
    expect(readProblem(writeProblem(problem))).toEqual({ problem, notes: [] });
  });

  test("put a later table's columns in order", () =>
    expect(readProblem("right,<b>left\n1.5,2", { into: problem }).problem.source.points).toEqual([[2, 1.5]]));

  test.each([["polar"], [["one"]], [[1, 2]]])("are an unknown field if they are %j", (coordinates) => {
    const reading = readProblem(JSON.stringify({ ...encodeProblem(problem), coordinates }));
    expect(reading.problem.coordinates).toBeUndefined();
    expect({ ...reading, problem: encodeProblem(reading.problem) }).toMatchObject({
      problem: { coordinates },
      notes: [expect.stringMatching(/^These unknown fields.*coordinates/)],
    });
  });
});

test.each([[{ meta: { x: 1, mu: 2, t: 3 } }], [{ mean: [2, 3], std: [1, 1] }]])(
  "points are not mistaken for the %j that came with them",
  (beside) => {
    const { slices } = interpret(
      JSON.stringify({
        points: [
          [1, 2],
          [3, 4],
        ],
        ...beside,
      }),
    ).contents;
    expect([[...slices[0].x], slices[0].t]).toEqual([[1, 2, 3, 4], undefined]);
  },
);

test("a weight is mentioned even if the coordinates were chosen", () =>
  expect(interpret("x,y,z,weight\n1,2,3,1\n3,4,5,2.5", { columns: ["x"] }).notes).toEqual([
    expect.stringContaining('"weight"'),
  ]));

test("a sample_weight of few values is a weight, and not a label", () => {
  const rows = Array.from({ length: 30 }, (_, n) => [Math.sin(n), Math.cos(n), 1 + (n % 3)]);
  const { slices } = interpret(["x,y,sample_weight", ...rows].join("\n")).contents;
  expect(slices[0].weights).toEqual(Float64Array.from(rows, (row) => row[2]));
});

test("mixed decimal marks are noticed in a table that is transposed, too", () => {
  const text = ["0,5;1,5;2,5;3,5", "1,5;2,5;1.234;0,25"].join("\n");
  expect(() => interpret(text, { transpose: true })).toThrow(/1234 with a decimal comma\. Add --decimal/);
});

test("weights that are all zero are named as the cause", () => {
  const text = ["x,y,weight", ...range(ROWS).map((n) => [measure(n), other(n), 0])].join("\n");
  expect(() => readProblem(text, { weightColumn: "weight", components: 1 })).toThrow(/only zero weights/);
});

test("a held-out snapshot has no say in the scales of a standardised time course", () => {
  const scalesWith = (shift) => {
    const rows = range(3 * ROWS).map((n) => [measure(n) + (n % 3 === 1 ? shift : 0), other(n), n % 3]);
    const { contents } = interpret(["x,y,time", ...rows].join("\n"));
    return fitTimeCourse(contents, { standardise: true, holdOut: 1, components: 1 }).problem.dataUnits.scales;
  };
  expect(scalesWith(1)).toEqual(scalesWith(0));
});
