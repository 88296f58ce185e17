import { expect, test } from "vitest";
import { range } from "../math/linalg/vector.ts";
import { encodeProblem } from "../problem/decode.ts";
import { rename } from "../problem/edits/edit.ts";
import { blankProblem } from "../problem/presets/build.ts";
import { e1Baseline } from "../problem/presets/e1.ts";
import { solveChecked } from "../problem/solve.ts";
import { countNumbers, fromStored, newDocument, toStored, withStep } from "./document.ts";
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
  const { history } = fromStored(
    structuredClone(toStored(afterEdits(200, (problem, n) => rename(String(n))(problem)))),
  );
  expect(history.past).toHaveLength(200);
  expect(countNumbers(history)).toBeLessThan(countNumbers(history.present) + 1000);
});

test("steps that share nothing are stored from the nearest on, up to about four million numbers", () => {
  const document = afterEdits(200, (_, n) => rename(String(n))(blankProblem(64)));
  const fitting = Math.floor(2 ** 22 / countNumbers(document.history.present));
  expect(fitting).toBeLessThan(200);
  const names = ({ history }) => history.past.map(({ problem }) => problem.name);
  expect(names(fromStored(toStored(document)))).toEqual(names(document).slice(-fitting));
});

test.each([1, 2, 3, 64])("a blank problem in %i dimensions is valid and can be solved", (dimension) => {
  const { problem, notes } = readProblem(writeProblem(blankProblem(dimension)));
  expect([solveChecked(problem).dimension, notes]).toEqual([dimension, []]);
});

test("fingerprints, which stored attempts and marks depend on, begin with FNV-1a's published values", () => {
  expect(["", "a", "foobar"].map(fingerprint)).toEqual(["811c9dc5811c9dc5", "e40c292c30060474", "bf9cf96898bb23b6"]);
});

test("a large document is stored packed, as version 2, and comes back whole", () => {
  const problem = { ...e1Baseline(), source: { kind: "samples", points: range(50_000).map((n) => [n, 1 / (n + 1)]) } };
  const document = newDocument({ problem, pinned: problem });
  const stored = structuredClone(toStored(document));
  expect(stored.version).toBe(2);
  expect(JSON.stringify(fromStored(stored))).toBe(JSON.stringify(document));
  expect(toStored(newDocument({ problem: e1Baseline() })).version).toBe(1);
});

test("version 2, as it is stored, stays readable", () => {
  const matrices = [
    { form: "full", columns: 2, entries: Float64Array.of(1, 2, 3, 4, 5, 6) },
    { form: "symmetric", columns: 2, entries: Float64Array.of(4, 1, 5) },
    { form: "diagonal", columns: 2, entries: Float64Array.of(7, 8) },
  ];
  const [points, beta, sigma] = matrices.map((_, n) => ({ matrixAt: Uint32Array.of(n) }));
  const protocol = { breaks: [0, 1], intervals: [{ beta, nu: [0, 0], sigma, kappa: 1 }] };
  const present = {
    problem: { ...encodeProblem(e1Baseline()), protocol, source: { kind: "samples", points } },
    pinned: null,
  };
  const outline = { version: 1, id: "a", history: { past: [], present, future: [] }, lesson: null };
  const { problem } = fromStored({ version: 2, outline, matrices }).history.present;
  expect(JSON.stringify([problem.source.points, problem.protocol.intervals])).toBe(
    '[[[1,2],[3,4],[5,6]],[{"beta":[[4,1],[1,5]],"nu":[0,0],"sigma":[[7,0],[0,8]],"kappa":1}]]',
  );
});
