import { expect, test } from "vitest";
import { asWritten } from "../../test/support/written.ts";
import { PRESETS } from "../problem/presets/index.ts";
import { Notes } from "../problem/schema/notes.ts";
import { lessonOf } from "./lesson-versions.ts";
import { spansOf } from "./math-text.ts";
import { parseLesson } from "./parse-lesson.ts";

const step = { text: "Steer.", setup: { problem: PRESETS["e1-baseline"]() } };
const fileOf = (version, fields) => ({
  format: "bridge-lab-lesson",
  version,
  title: "T",
  steps: [{ ...asWritten(step), ...fields }],
});

test.each([
  ["Let $a_1$ be $b$.", ["Let ", "<a_1>", " be ", "<b>", "."]],
  ["$$x^2$$\\[y\\] and \\(z\\)", ["[x^2]", "[y]", " and ", "<z>"]],
  ["It costs $5 and $6.", ["It costs $5 and $6."]],
  ["From $5 to 6$7, $ x $ or $", ["From $5 to 6$7, $ x $ or $"]],
  ["\\$a\\$ and $b\\$c$", ["$", "a", "$", " and ", "<b\\$c>"]],
  ["<b>$</b>", ["<b>$</b>"]],
])("the text %j has its formulas where a reader would see them", (text, spans) =>
  expect(spansOf(text).map((span) => span.text ?? (span.display ? `[${span.tex}]` : `<${span.tex}>`))).toEqual(spans),
);

test.each([
  [1, {}],
  [1, { text: "It costs $5 and $6." }],
  [
    1,
    {
      goals: [
        { figure: "spread", below: 1 },
        { figure: "steps", below: 9 },
      ],
      hint: "Stiffen.",
    },
  ],
  [2, { text: "Raise $\\beta$." }],
  [2, { hint: "Raise $\\beta$." }],
  [2, { writtenQuestion: "Why?" }],
  [2, { controls: ["coupling"] }],
  [2, { goals: [{ figure: "pathBend", below: 1 }] }],
])("a task is of version %i with %j", (version, fields) =>
  expect(lessonOf("T", [{ ...step, ...fields }]).version).toBe(version),
);

test("in version 1, fields with the new names are kept and have no effect", () => {
  const notes = new Notes();
  const [read] = parseLesson(fileOf(1, { sliders: "mine", hints: 3 }), notes).steps;
  expect([read.sliders, read.hints, read["sliders (version 1)"], read["hints (version 1)"]]).toEqual([
    undefined,
    undefined,
    "mine",
    3,
  ]);
  expect(notes.lines()[0]).toMatch(/set "version" to 2: steps\[0\]\.sliders, steps\[0\]\.hints/);
});

test("a later version is refused by name", () =>
  expect(() => parseLesson(fileOf(3, {}), new Notes())).toThrow(
    /is 3, and this Bridge Lab reads lessons up to version 2/,
  ));

test.each([
  [{ setting: "colour" }, /setting is the text "colour"\. Write "stiffness" or/],
  [{ setting: "noise", min: 0 }, /sliders\[0\] runs from 0 to .*Give a min and a larger max, both between/],
  [{ setting: "steps", min: 9, max: 3 }, /runs from 9 to 3/],
  [{ setting: "steps", max: 9.5 }, /both whole numbers between/],
  [
    { setting: "noise", intervals: [10] },
    /intervals lists an interval that the problem does not have\. Use interval numbers from 0 to 9/,
  ],
  [{ setting: "pieces" }, /needs a source that is a single Gaussian/],
  [{ setting: "hold", block: "branch" }, /needs a problem that has the slider's block/],
])("the slider %j is refused", (slider, message) =>
  expect(() => parseLesson(fileOf(2, { sliders: [{ label: "L", ...slider }] }), new Notes())).toThrow(message),
);
