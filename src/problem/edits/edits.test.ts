import { expect, test } from "vitest";
import { expectClose } from "../../../test/support/close.ts";
import { randomProblem } from "../../../test/support/random-problem.ts";
import { readProblem, writeProblem } from "../../formats/problem-file.ts";
import { driftParts, fromDriftParts } from "../../math/linalg/drift-parts.ts";
import { Matrix } from "../../math/linalg/matrix.ts";
import { scaled } from "../../math/linalg/vector.ts";
import { midlineAt } from "../../math/objective.ts";
import { decodeProblem, encodeProblem } from "../decode.ts";
import { PRESETS } from "../presets/index.ts";
import { addComponent, removeComponent, setWeight } from "./components.ts";
import { alignStiffness, drawCorridor, layGuides, moveKnot, removeCorridor } from "./corridor.ts";
import {
  changeIntervals,
  mergeIntervals,
  moveBreak,
  setHorizon,
  setIntervalCount,
  splitInterval,
} from "./intervals.ts";

const e1 = PRESETS["e1-baseline"]();
const weightsOf = (problem) => problem.target.components.map(({ weight }) => weight);

test.each([
  moveBreak(3, -5),
  splitInterval(9),
  mergeIntervals(0, 9),
  setIntervalCount(1),
  setIntervalCount(256),
  setHorizon(0.3),
  moveKnot(0, [1, 1]),
  drawCorridor([
    [0, 0],
    [0, 0],
    [1, 2],
  ]),
  removeCorridor,
  layGuides,
  alignStiffness,
  addComponent("target", [1, 1]),
  removeComponent("target", 0),
  setWeight("target", 1, 1),
])("edit %# leaves a valid problem that keeps its unknown fields", (edit) => {
  const marked = decodeProblem({
    ...encodeProblem(e1),
    mine: 1,
    protocol: { ...e1.protocol, mine: 2 },
    target: { ...e1.target, mine: 3 },
  });
  const { problem, notes } = readProblem(writeProblem(edit(marked)));
  expect([encodeProblem(problem).mine, problem.protocol.mine, problem.target.mine, notes.length]).toEqual([1, 2, 3, 1]);
});

test("merging averages over time, and undoes a split", () => {
  const problem = randomProblem(1);
  const { breaks, intervals } = problem.protocol;
  const merged = mergeIntervals(0, 1)(problem).protocol;
  expect(merged.breaks).toEqual([0, breaks[2], breaks[3]]);
  expectClose(
    merged.intervals[0].kappa,
    (intervals[0].kappa * breaks[1] + intervals[1].kappa * (breaks[2] - breaks[1])) / breaks[2],
    1e-15,
  );
  const rejoined = mergeIntervals(1, 2)(splitInterval(1)(problem)).protocol.intervals[1];
  expectClose(Object.values(rejoined), Object.values(intervals[1]), 1e-15);
});

test("a new horizon leaves the corridor's shape as it was", () => {
  const stretched = setHorizon(4)(e1).objective.corridor;
  expectClose(midlineAt(stretched, 4 * 0.31).position, midlineAt(e1.objective.corridor, 0.31).position, 1e-15);
  expect(stretched.until).toBe(3.2);
});

test("weights keep their proportions and their sum", () => {
  const three = addComponent("target", [0, 0])(setWeight("target", 0, 0.25)(e1));
  expectClose(weightsOf(three), [1 / 6, 1 / 2, 1 / 3], 1e-15);
  expect(weightsOf(removeComponent("target", 0)(setWeight("target", 0, 1)(three)))).toEqual([0.5, 0.5]);
});

test("a stroke is travelled at constant speed, and the guides and stiffness follow it", () => {
  const stiff = changeIntervals([0], () => ({
    beta: [
      [1, 0],
      [0, 9],
    ],
  }))(e1);
  const { protocol } = alignStiffness(
    layGuides(
      drawCorridor([
        [0, 0],
        [0.03, 0.04],
        [3, 4],
      ])(stiff),
    ),
  );
  protocol.intervals.forEach(({ nu }, k) => expectClose(nu, scaled([3, 4], (k + 0.5) / 10), 1e-14));
  expectClose(Matrix.fromRows(protocol.intervals[0].beta).apply([-4, 3]), [-36, 27], 1e-14);
});

test("a drift is the sum of its parts", () => {
  const { sigma } = randomProblem(2).protocol.intervals[0];
  expectClose(fromDriftParts(driftParts(sigma)), sigma, 1e-15);
  expect(
    driftParts([
      [-1, -2],
      [2, -1],
    ]),
  ).toEqual({ rotation: 2, contraction: 1, axialShear: 0, diagonalShear: 0 });
});
