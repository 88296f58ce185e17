import { describe, expect, test } from "vitest";
import { expectClose } from "../../../test/support/close.ts";
import { npzOf } from "../../../test/support/npz.ts";
import { shuffledPairs, truePairs } from "../../../test/support/pairs.ts";
import { coupledProblem } from "../../../test/support/random-problem.ts";
import { solveBridge } from "../../math/bridge/bridge.ts";
import { evaluate } from "../../math/bridge/evaluate.ts";
import { linspace, plus, range } from "../../math/linalg/vector.ts";
import { SUITE } from "../../problem/presets/suite.ts";
import { simulate, solve } from "../../index.ts";
import { encodeProblem } from "../../problem/decode.ts";
import { meantFor } from "../import/choices.ts";
import { interpret } from "../import/interpret.ts";
import { formatCsv } from "../text/csv.ts";
import { footnotesOf, TABLE_FORMATS } from "./comparison.ts";
import { OTHER_BRIDGE } from "./coverage.ts";
import { gradeSubmission, prepareSubmission } from "./grade.ts";

const corridor = SUITE.get("sb-corridor-2d-0.1").problem();
const legOf = (problem) => solveBridge(problem).legs[0];
const leg = legOf(corridor);
const named = ({ starts, ends }) => ({ start: starts, end: ends });

function grade(input, problem = corridor) {
  const file = typeof input === "string" ? input : npzOf(input);
  const { points, notes } = prepareSubmission(
    problem,
    interpret(file, { ...meantFor(problem), purpose: "grade" }).contents,
  );
  const grades = gradeSubmission(problem, solveBridge(problem), points);
  return { grades, notes, coupling: grades.find((each) => each.coupling)?.coupling };
}

const verdicts = ({ grades, coupling }) => [
  ...grades.map(({ t, samples }) => [t, samples.withinNoise]),
  coupling?.withinNoise,
];
const bothEndsPass = [
  [0, true],
  [1, true],
];

describe("starts and ends", () => {
  test("pass if they are true, and fail by their pairing alone if they are shuffled", () => {
    const [right, wrong] = [truePairs, shuffledPairs].map((draw) => grade(named(draw(leg, 200, 1))));
    expect([verdicts(right), right.notes, right.coupling.conditionalUvp]).toEqual([
      [...bothEndsPass, true],
      [],
      undefined,
    ]);
    expect(verdicts(wrong)).toEqual([...bothEndsPass, false]);
  });

  test("may be named x0 and x1 as arrays, while as columns those are coordinates", () => {
    const { starts, ends } = truePairs(leg, 50, 2);
    expect(grade({ x0: starts, x1: ends }).grades).toEqual(grade({ start: starts, end: ends }).grades);
    const columns = { x0: ends.map(([x]) => x), x1: ends.map(([, y]) => y) };
    expect(verdicts(grade(columns))).toEqual([[1, true], undefined]);
    expect(() => grade({ x: ends, x0: starts, x1: ends })).toThrow("x0 is shaped like x");
  });

  test("may be plain lists on a line", () => {
    const problem = coupledProblem(3, { dimension: 1, coupling: "schrodinger" });
    const { starts, ends } = truePairs(legOf(problem), 100, 3);
    expect(grade({ start: starts.flat(), end: ends.flat() }, problem).coupling.withinNoise).toBe(true);
  });

  test("are refused if their shapes differ, a value is missing, or another array is shaped like them", () => {
    const { start, end } = named(truePairs(leg, 10, 2));
    expect(() => grade({ start, end: end.slice(1) })).toThrow("one row per path");
    expect(() => grade({ start, end: end.with(3, [NaN, 0]) })).toThrow("end[3][0]");
    expect(() => grade({ start, end, middle: end })).toThrow("middle is shaped like end");
    expect(() => grade({ start, end, control: [start, end] })).toThrow("Add the points as x and the times as t");
    for (const misnamed of [
      { arr_0: start, arr_1: end },
      { source: start, pred: end },
    ])
      expect(() => grade(misnamed)).toThrow('"start" and "end"');
  });

  test.each([
    ["a point", { source: "point" }, false],
    ["samples", { source: "samples", coupling: "independent" }, true],
    ["an independent mixture", { coupling: "independent" }, true],
    ["a matched mixture", {}, true],
  ])("from %s are graded against that coupling, and are told if it is no Schrödinger bridge", (_, options, isOther) => {
    const problem = coupledProblem(5, options);
    const { grades, coupling } = grade(named(truePairs(legOf(problem), 100, 4)), problem);
    expect([coupling.withinNoise, grades[1].notChecked.includes(OTHER_BRIDGE)]).toEqual([true, isOther]);
  });

  test("get no verdict on their pairing across a waypoint", () => {
    const { coupling, notes } = grade(named(truePairs(leg, 20, 2)), coupledProblem(5, { shares: [0.5] }));
    expect([coupling, notes]).toEqual([
      undefined,
      [expect.stringContaining("not graded, because the problem has waypoints")],
    ]);
  });
});

describe("repeated starts", () => {
  const pairs = truePairs(leg, 40, 5, 50);

  test("pass if they are true, and count once each as samples", () => {
    const graded = grade(named(pairs));
    expect([verdicts(graded), graded.grades[0].count]).toEqual([[...bothEndsPass, true], 40]);
  });

  test("have a conditional error that a shift of every end raises by 100 · its square / the total variance", () => {
    const { conditionalUvp } = grade({ start: pairs.starts, end: pairs.ends.map((end) => plus(end, [3, 0])) }).coupling;
    // The shift multiplies the sampling noise of the means, which gives a standard error of 0.7% of the expected value.
    expectClose(conditionalUvp.error - conditionalUvp.typical, 900 / leg.targetMoments.covariance.trace(), 0.03);
  });

  test("fail by the conditional error if each start always has the same end", () => {
    const { coupling } = grade({ start: pairs.starts, end: pairs.ends.map((_, n) => pairs.ends[n - (n % 50)]) });
    expect([coupling.crossCovariance, coupling.conditionalUvp, coupling].map(({ withinNoise }) => withinNoise)).toEqual(
      [true, false, false],
    );
  });

  test("may all be one start", () => {
    const { coupling } = grade(named(truePairs(leg, 1, 6, 300)));
    expect(coupling).toMatchObject({ withinNoise: true, joint: null, conditionalUvp: { withinNoise: true } });
  });
});

describe("paths", () => {
  const rowsOfPaths = (problem, options) =>
    simulate(solve(encodeProblem(problem)), { times: [0, 1], particles: 300, ...options }).x.flatMap((x, t) =>
      range(300).map((n) => [t, n, x[2 * n], x[2 * n + 1]]),
    );
  const tableOf = (rows) => formatCsv([["t", "particle", "x1", "x2"], ...rows]);

  test("of the SDE pass, in any order of their rows, and those of the ODE fail", () => {
    const noisy = SUITE.get("sb-swirl-2d-1").problem();
    const sde = grade(tableOf(rowsOfPaths(noisy).toSorted((a, b) => a[0] - b[0] || a[2] - b[2])), noisy);
    expect([verdicts(sde), sde.notes]).toEqual([
      [...bothEndsPass, true],
      [expect.stringContaining("assumed to be paths of the SDE")],
    ]);
    const ode = grade(tableOf(rowsOfPaths(noisy, { stochasticity: 0, integrator: "heun" })), noisy);
    expect(verdicts(ode)).toEqual([...bothEndsPass, false]);
  });

  test("get no verdict on their pairing unless the bridge is the Schrödinger bridge", () => {
    const matched = { ...corridor, coupling: "matched" };
    const graded = grade(tableOf(rowsOfPaths(matched)), matched);
    expect([verdicts(graded), graded.notes]).toEqual([
      [...bothEndsPass, undefined],
      [expect.stringContaining("was not graded")],
    ]);
  });
});

describe("a control", () => {
  const bridge = solveBridge(corridor);
  const x = [
    [0, 1],
    [1, 2],
  ];
  const offBy = (times, missAt) => ({
    t: times,
    x: times.map(() => x),
    control: times.map((t) => evaluate(bridge, t, x).control.map((u) => plus(u, [missAt(t), 0]))),
  });

  test("has the drift KL ‖miss‖² / (2κ) at each time, and its integral at the last", () => {
    const times = linspace(0.05, 0.95, 10);
    const { grades } = grade(offBy(times, Math.sqrt));
    expectClose(
      grades.map(({ driftKl }) => driftKl),
      times.map((t) => t / 0.2),
      1e-10,
    );
    expect(grades.filter((each) => "driftKlIntegral" in each)).toEqual([grades[9]]);
    expectClose(grades[9].driftKlIntegral, 2.5, 1e-10);
  });

  test("may come in one file with starts and ends, and then shares their entry at the horizon", () => {
    const { grades } = grade({ ...offBy([0.5, 1], () => 1), ...named(truePairs(leg, 30, 7)) });
    expect(grades).toMatchObject([
      { t: 0, count: 30, samples: { withinNoise: true } },
      { t: 0.5, count: 2, driftKl: expect.closeTo(5) },
      { t: 1, count: 30, fieldCount: 2, driftKlIntegral: expect.closeTo(5), coupling: { withinNoise: true } },
    ]);
  });
});

test("a table has the columns that some submission fills, and keeps names as text", () => {
  const submissions = [
    { name: "=a_b & 5%", grades: [{ t: 1, control: { relativeL2: 0.012345 }, driftKlIntegral: 12.345 }] },
    { name: "[1]", grades: [{ t: 1, coupling: { withinNoise: false }, score: { relativeL2: 0 } }] },
  ];
  expect(TABLE_FORMATS.csv(submissions)).toBe(
    `submission,pairing,driftKl,controlRelativeL2\n"'=a_b & 5%",,12.345,0.012345\n[1],fail,,\n`,
  );
  expect(TABLE_FORMATS.latex(submissions, "A\nproblem").replace(/ +/g, " ").split("\n")).toEqual([
    "% A problem",
    "\\begin{tabular}{lrrr}",
    "\\hline",
    "Submission & Pairing & Drift KL & Control error \\\\",
    "\\hline",
    "=a\\_b \\& 5\\% & -- & 12.3 & 0.0123 \\\\",
    "{[}1] & fail & -- & -- \\\\",
    "\\hline",
    "\\end{tabular}",
    "",
  ]);
});

test("a table's footnotes name the rows that they are about, unless they hold for all", () => {
  const rowOf = (name, more) => ({ name, grades: [{ t: 1, comparedWith: "x", notChecked: [], ...more }] });
  const rows = [rowOf("a", { notChecked: ["y"] }), rowOf("b", { control: { hint: "Negated." } })];
  expect(footnotesOf(rows)).toEqual(["Compared with x.", "a: Not checked: y.", "b: Negated."]);
});
