import katex from "katex";
import { describe, expect, test } from "vitest";
import { passes, proseOf, slid, tableOf } from "../../../test/support/lessons.ts";
import { SOLUTIONS } from "../../../test/support/solutions.ts";
import { asWritten } from "../../../test/support/written.ts";
import { Notes } from "../../problem/schema/notes.ts";
import { lockedChanges } from "../locks.ts";
import { parseLesson } from "../parse-lesson.ts";
import { rangeOf, sliderValue } from "../sliders.ts";
import { COURSE, COURSE_PARTS } from "./index.ts";
import { NOTATION } from "./notation.ts";

const typeset = (tex) => katex.renderToString(tex, { displayMode: true });
const uses = (text, term) => new RegExp(`\\b${term.replace(/s$/, "")}s?\\b`, "i").test(text);
/** TeX commands that are not symbols for quantities, and so need no explanation. */
const OPERATORS = /\\(text|begin|end)\{\w+\}|\\(t?frac|sqrt|sum|int|min|log|exp|sim|mid|qquad|[bB]ig)(?![a-zA-Z])/g;

describe.each(Object.entries(COURSE))("the lesson %s", (name, lesson) => {
  const challenge = lesson.steps.at(-1);
  const { sliders = [], probe } = SOLUTIONS[name];

  test("is valid data, with a prediction and then a challenge", () => {
    const stored = asWritten(lesson);
    const notes = new Notes();
    expect(asWritten(parseLesson(stored, notes))).toMatchObject(stored);
    expect([notes.lines(), Boolean(lesson.steps.at(-2).question), challenge.hints.length]).toEqual([[], true, 2]);
    expect(challenge.learned).toMatch(/\.$/);
  });

  test("has a challenge that fails at first, and is met as its last hint says", () => {
    const solved = slid(challenge, ...sliders);
    expect(passes(challenge, challenge.setup.problem)).toBe(false);
    expect([passes(challenge, solved, probe), lockedChanges(challenge, solved)]).toEqual([true, []]);
    expect(tableOf(solved).check().warning).toBeNull();
  });

  test("does not give the solution's numbers in its first hint", () => {
    const numbers = challenge.hints[0].match(/\d+(\.\d+)?/g)?.map(Number) ?? [];
    expect(sliders.filter((value) => value > 1 && numbers.includes(value))).toEqual([]);
    expect(challenge.hints[0]).not.toMatch(/about \d/);
  });

  test("has sliders that begin within their range, and whose ends change nothing locked", () => {
    for (const step of lesson.steps) {
      expect(lockedChanges(step, step.setup.problem)).toEqual([]);
      const ranges = (step.sliders ?? []).map(rangeOf);
      step.sliders?.forEach((slider, n) => {
        expect(sliderValue(slider, step.setup.problem)).toSatisfy(
          (value) => ranges[n][0] <= value && value <= ranges[n][1],
        );
      });
      for (const end of [0, 1])
        expect(lockedChanges(step, slid(step, ...ranges.map((range) => range[end])))).toEqual([]);
    }
  });

  test("explains every symbol of its formulas", () => {
    for (const { formula = "", symbols = {} } of lesson.steps) {
      [formula, ...Object.keys(symbols)].forEach(typeset);
      const longestFirst = Object.keys(symbols).sort((a, b) => b.length - a.length);
      const rest = longestFirst.reduce((tex, symbol) => tex.replaceAll(symbol, " "), formula.replace(OPERATORS, " "));
      expect(rest.match(/[a-zA-Z]+/g), formula).toBeNull();
    }
  });
});

const [bridges, diffusion] = COURSE_PARTS.map(({ lessons }) => Object.values(lessons));

test.each([
  ["the first part", bridges],
  ["lessons 1 and 2, and then the second part", [...bridges.slice(0, 2), ...diffusion]],
])("whoever reads %s meets no term before its definition", (_, lessons) => {
  const steps = lessons.flatMap(({ steps }) => steps);
  const terms = new Set(Object.values(COURSE).flatMap(({ steps }) => steps.flatMap((step) => step.terms ?? [])));
  const known = new Set();
  const early = steps.flatMap((step) => {
    for (const term of step.terms ?? []) {
      expect(`${step.text} ${step.question?.explanation}`).toContain(term);
      known.add(term.toLowerCase());
    }
    // Remove the defined terms of several words first, so that "sampling noise" does not count as a use of "sampling".
    const longer = [...known].filter((term) => term.includes(" "));
    const text = longer.reduce((rest, term) => rest.replaceAll(term, ""), proseOf(step).join(" "));
    return [...terms]
      .filter((term) => !known.has(term.toLowerCase()) && uses(text, term))
      .map((term) => `${term}: ${step.text.slice(0, 30)}`);
  });
  expect(early).toEqual([]);
});

test("the key to the notation typesets", () => {
  const formulas = NOTATION.flatMap(({ ours, theirs }) => [ours, theirs].filter(Boolean));
  expect(formulas.map(typeset).filter((html) => html.includes("katex-html"))).toHaveLength(formulas.length);
});
