import { readFileSync } from "node:fs";
import { inflateSync } from "node:zlib";
import { expect, test } from "vitest";
import { fingerprint } from "../../src/formats/fingerprint.ts";
import { interpret } from "../../src/formats/import/interpret.ts";
import { decodeLink } from "../../src/formats/link.ts";
import { readSavedWork } from "../../src/formats/saved-work.ts";
import { encodeProblem } from "../../src/problem/decode.ts";
import { courseLesson } from "../../src/teaching/course/editions.ts";
import { asWritten } from "../support/written.ts";

const stored = (name) => readFileSync(`test/fixtures/${name}`, "utf8");

test.each([1, 2, 3])("a problem file of version %i opens whole", (version) => {
  const text = stored(`problem-v${version}.json`);
  expect(asWritten(interpret(text).contents.problem)).toEqual(JSON.parse(text));
});

test("a state file of version 1 opens whole", () => {
  expect(asWritten(interpret(stored("state-v1.json")).contents.shared)).toEqual(JSON.parse(stored("state-v1.json")));
});

test("saved work of version 1 opens whole", () => {
  expect(asWritten(readSavedWork(stored("saved-work-v1.json")))).toEqual(JSON.parse(stored("saved-work-v1.json")));
});

test("a lesson file of version 1 opens whole, with a preset's name turned into its problem", () => {
  const withoutProblems = JSON.parse(stored("lesson-v1.json"), (key, value) => (key === "problem" ? undefined : value));
  const { lesson } = interpret(stored("lesson-v1.json")).contents;
  expect(lesson).toMatchObject(withoutProblems);
  expect(lesson.steps.map(({ setup }) => setup.problem.name)).toEqual(["E1 corridor", "E1 corridor"]);
});

test("a link of version 1 opens whole", () => {
  const link = stored("link-v1.txt").trim();
  const packed = JSON.parse(String(inflateSync(Buffer.from(link, "base64url"))));
  expect(asWritten(decodeLink(link))).toEqual({
    ...packed,
    lesson: asWritten(interpret(stored("lesson-v1.json")).contents.lesson),
  });
});

test("a lesson file of version 2, and a hand-in with an answer, open whole", () => {
  const { lesson } = interpret(stored("lesson-v2.json")).contents;
  expect(lesson).toMatchObject(
    JSON.parse(stored("lesson-v2.json"), (key, value) => (key === "problem" ? undefined : value)),
  );
  expect(asWritten(interpret(stored("hand-in-v1.json")).contents.shared)).toEqual(
    JSON.parse(stored("hand-in-v1.json")),
  );
});

/** Per lesson and step: its kind, and a fingerprint of the problem that links to it hold. */
test("links and progress name lessons and steps that are still what they were", () => {
  const steps = JSON.parse(stored("course-steps.json"));
  const kindOf = ({ question, goals }) => (question ? "predict" : goals ? "challenge" : "look");
  const rounded = (problem) =>
    JSON.stringify(encodeProblem(problem), (key, value) =>
      key === "description"
        ? undefined
        : typeof value === "number"
          ? value.toFixed(8).replace(/^-(?=[0.]+$)/, "")
          : value,
    );
  const now = Object.keys(steps).map((name) => [
    name,
    // A lesson may gain steps at its end, which no stored link or progress names.
    courseLesson(name, 2)
      .steps.slice(0, steps[name].length)
      .map((step) => `${kindOf(step)} ${fingerprint(rounded(step.setup.problem))}`),
  ]);
  expect(Object.fromEntries(now)).toEqual(steps);
});
