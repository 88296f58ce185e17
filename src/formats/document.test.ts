import { expect, test } from "vitest";
import { rename } from "../problem/edits/edit.ts";
import { blankProblem } from "../problem/presets/blank.ts";
import { solveChecked } from "../problem/solve.ts";
import { countNumbers, newDocument, toStored, withStep } from "./document.ts";
import { fingerprint } from "./fingerprint.ts";
import { readProblem, writeProblem } from "./problem-file.ts";

function afterEdits(count, change) {
  const document = newDocument({ problem: blankProblem(64) });
  let { history } = document;
  for (let n = 0; n < count; n++)
    history = withStep(history, { problem: change(history.present.problem, n), pinned: null });
  return { ...document, history };
}

test("steps that share their matrices are all stored, and still share them as a copy", () => {
  const { history } = structuredClone(toStored(afterEdits(200, (problem, n) => rename(String(n))(problem))));
  expect(history.past).toHaveLength(200);
  expect(countNumbers(history)).toBeLessThan(countNumbers(history.present) + 1000);
});

test("steps that share nothing are stored from the nearest on, up to about four million numbers", () => {
  const document = afterEdits(200, (_, n) => rename(String(n))(blankProblem(64)));
  const fitting = Math.floor(2 ** 22 / countNumbers(document.history.present));
  expect(fitting).toBeLessThan(200);
  const names = ({ history }) => history.past.map(({ problem }) => problem.name);
  expect(names(toStored(document))).toEqual(names(document).slice(-fitting));
});

test.each([1, 2, 3, 64])("a blank problem in %i dimensions is valid and can be solved", (dimension) => {
  const { problem, notes } = readProblem(writeProblem(blankProblem(dimension)));
  expect([solveChecked(problem).dimension, notes]).toEqual([dimension, []]);
});

test("fingerprints, which stored attempts and marks depend on, begin with FNV-1a's published values", () => {
  expect(["", "a", "foobar"].map(fingerprint)).toEqual(["811c9dc5811c9dc5", "e40c292c30060474", "bf9cf96898bb23b6"]);
});
