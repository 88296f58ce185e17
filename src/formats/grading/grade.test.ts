import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { npzOf } from "../../../test/support/npz.ts";
import { solveBridge } from "../../math/bridge/bridge.ts";
import { evaluate } from "../../math/bridge/evaluate.ts";
import { marginalAt } from "../../math/bridge/marginal.ts";
import { plus, range, scaled } from "../../math/linalg/vector.ts";
import { sampleMixture } from "../../math/sampling/expectation.ts";
import { uniformPair } from "../../math/sampling/noise.ts";
import { PRESETS } from "../../problem/presets/index.ts";
import { meantFor } from "../import/choices.ts";
import { interpret } from "../import/interpret.ts";
import { readProblem } from "../problem-file.ts";
import { formatCsv } from "../text/csv.ts";
import { gradeSubmission } from "./grade.ts";

const own = (name) => readFileSync(`test/fixtures/own-data/${name}`);
const [ring, two] = ["ring8.json", "two.json"].map((name) => readProblem(own(name)).problem);
const grade = (problem, input, choices) =>
  gradeSubmission(
    problem,
    solveBridge(problem),
    interpret(input, { ...choices, ...meantFor(problem), purpose: "grade" }).contents,
  );
const errorsOf = (grades, field) => grades.map((each) => Number(each[field].relativeL2.toFixed(9)));

/** Draws one point from the marginal at each time, and evaluates every exact field at that point. */
function exactRows(problem, times) {
  const bridge = solveBridge(problem);
  const rows = times.map((t, n) => {
    const [x] = sampleMixture(marginalAt(bridge, t), 1, 7, n);
    return { ...evaluate(bridge, t, [x]), x: [x] };
  });
  return (key) => rows.map((row) => row[key][0]);
}

test.each(["ring8-one-blob.csv", "ring8-collapsed.csv"])(
  "%s has the ring's moments, and fails by its shape",
  (name) => {
    const [{ samples }] = grade(ring, own(name));
    expect([samples.covariance, samples.logDensity, samples].map(({ withinNoise }) => withinNoise)).toEqual([
      true,
      false,
      false,
    ]);
  },
);

test.each([
  ["control-named-u.npz", "control", [6, 6], "This control is the exact control negated and scaled by 5."],
  ["one-time-per-row.npz", "control", [0, 0]],
  ["zero-based-underscore.csv", "control", [0]],
  ["score-negated.npz", "score", [2, 2], "This score is the exact score negated."],
])("%s", (name, field, errors, hint) => {
  const grades = grade(two, own(name));
  expect([errorsOf(grades, field), grades[0][field].hint, grades[0].samples]).toEqual([errors, hint, undefined]);
});

test("half.npz is read, and is within noise", () =>
  expect(grade(two, own("half.npz")).map(({ samples }) => samples.withinNoise)).toEqual([true, true]));

describe("a layout", () => {
  const ts = [0.2, 0.5, 0.9];
  const count = 4;
  const at = exactRows(
    two,
    range(count).flatMap(() => ts),
  );
  const particlesFirst = (key) => range(count).map((n) => at(key).slice(3 * n, 3 * n + 3));
  const t = range(count).flatMap(() => ts);
  const table = (names) => formatCsv([names, ...t.map((time, n) => [time, ...at("x")[n], ...at("control")[n]])]);

  test.each([
    ["particles before times", npzOf({ ts, ys: particlesFirst("x"), drift: particlesFirst("control") })],
    [
      "a time for each particle and step",
      npzOf({ t: range(count).map(() => ts), x: particlesFirst("x"), u: particlesFirst("control") }),
    ],
    ["a column of times", npzOf({ t: t.map((time) => [time]), x_t: at("x"), controls: at("control") })],
    [
      "lists",
      npzOf({
        t,
        x_0: at("x").map(([x]) => x),
        x_1: at("x").map(([, y]) => y),
        u_1: at("control").map(([, v]) => v),
        u_0: at("control").map(([u]) => u),
      }),
    ],
    ["the columns ux and uy", table(["time", "x", "y", "ux", "uy"])],
    ["the columns drift_0 and drift_1", table(["t", "x_0", "x_1", "drift_0", "drift_1"])],
  ])("with %s has no error", (_, input) => {
    const grades = grade(two, input);
    expect([grades.map((each) => [each.t, each.count]), errorsOf(grades, "control")]).toEqual([
      ts.map((time) => [time, count]),
      [0, 0, 0],
    ]);
  });

  test("with as many particles as times is read times first, unless the user says otherwise", () => {
    const input = npzOf({ t: ts, x: particlesFirst("x").slice(1), control: particlesFirst("control").slice(1) });
    expect(interpret(input).notes).toEqual([expect.stringContaining("--transpose")]);
    expect(errorsOf(grade(two, input, { transpose: true }), "control")).toEqual([0, 0, 0]);
  });

  test.each([
    [npzOf({ t, x: at("x"), prediction: at("control") }), /^prediction is shaped like x/],
    [npzOf({ t, x: at("x"), u: at("control"), control: at("control") }), /^u is shaped like x/],
    [npzOf({ t, x: at("x"), u: at("control").slice(1) }), /^u has the shape \(11, 2\)/],
    [npzOf({ t, x: at("x"), weights: t }), /holds weights/],
    [npzOf({ t, x: at("x").with(3, [0, NaN]) }), /^x\[3\]\[1\] is "NaN"/],
    [npzOf({ t, x: at("x"), score: at("score").with(2, [Infinity, 0]) }), /^score\[2\]\[0\] is "Infinity"/],
    [npzOf({ t: range(12), x: at("x"), u: at("control") }), /not step numbers/],
    [table(["t", "x1", "x2", "pred1", "pred2"]), /4 coordinates \("x1", "x2", "pred1" and "pred2"\)/],
    ["t,x1,x2\n1,1,2\n,,\n1,5,6", /1 of 3 rows is missing/],
    ["x1,x2\n1,2\n5,6\n,", /1 of 3 rows is missing/],
    ["x1,x2\n1,2\n3,NaN\n5,6", /^Line 3, column 2 is "NaN"/],
    ["t,x1,x2,u1,u2\n0.5,1,2,,\n0.5,2,3,,", /^Line 2, column 4 is empty/],
    ["t,x1,x2,u1,u2\n0.5,1,2,<Tensor>,<Tensor>\n0.5,2,3,<Tensor>,<Tensor>", /"u1" holds no numbers/],
    ["t,x1,x2,score_1,score_2\n0.5,1,2,nan,nan\n0.5,2,3,nan,nan", /"score_1" holds no numbers/],
  ])("%# gets no verdict", (input, message) => expect(() => grade(two, input)).toThrow(message));
});

test("empty rows below a table with times are not missing points", () =>
  expect(grade(two, "t,x1,x2\n1,1,2\n1,3,5\n1,5,6\n,,\n,,\n")).toMatchObject([{ count: 3 }]));

describe("a training batch", () => {
  const t = range(1200).map((n) => uniformPair(3, n, 0)[0]);
  const at = exactRows(two, t);

  test("has its fields summed up over bins of time", () => {
    const grades = grade(
      two,
      npzOf({ t, x: at("x"), scores: at("score").map((row, n) => scaled(row, t[n] < 0.1 ? 1 : 1.5)) }),
    );
    expect([grades.length, grades.reduce((total, { count }) => total + count, 0)]).toEqual([10, 1200]);
    expect(errorsOf(grades.slice(2), "score")).toEqual(Array(8).fill(0.5));
    expect(grades[0].score.relativeL2).toBeLessThan(0.1);
    expect(grades[4].bin.map((time) => Math.round(10 * time))).toEqual([4, 5]);
  });

  test("of samples passes, and fails if the times are shuffled", () => {
    const verdicts = (times) => grade(two, npzOf({ t: times, x: at("x") })).map(({ samples }) => samples.withinNoise);
    expect(verdicts(t)).toEqual(Array(10).fill(true));
    expect(verdicts(t.toReversed())).toEqual(Array(10).fill(false));
  });
});

describe("a hint", () => {
  const swirl = PRESETS.swirl();
  const t = Array(50).fill(0.6);
  const at = exactRows(swirl, t);
  const { sigma } = swirl.protocol.intervals[0];
  const drift = at("x").map((x, n) =>
    plus(
      at("control")[n],
      sigma.map((row) => row[0] * x[0] + row[1] * x[1]),
    ),
  );
  const noisy = (rows) => rows.map((row, n) => scaled(row, 1 + 0.1 * Math.sin(n)));

  test.each([
    ["control", at("score"), "This control is the exact score."],
    ["control", drift, "This control is the exact drift, σ x + control."],
    ["drift", at("control"), "This drift is the exact control."],
    ["velocity", at("lookUp"), "This velocity is the exact look-up."],
    ["score", noisy(at("score").map((row) => scaled(row, -1))), "This score is close to the exact score negated."],
    ["control", at("control").map((row) => scaled(row, 0.5)), "This control is the exact control scaled by 0.5."],
    ["drift", drift, undefined],
    ["control", noisy(at("control")), undefined],
    ["score", at("x").map((_, n) => [Math.sin(n), 1]), undefined],
  ])("%# on the %s", (name, values, hint) => {
    const [graded] = grade(swirl, npzOf({ t, x: at("x"), [name]: values }));
    expect(graded[name === "drift" ? "control" : name].hint).toBe(hint);
  });
});
