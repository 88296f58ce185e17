// @vitest-environment happy-dom
import { expect, onTestFinished, test } from "vitest";
import { noiseOf, setNoise } from "../../../../test/support/edits.ts";
import { elapse, standInWorkers } from "../../../../test/support/stand-in-workers.ts";
import { newDocument } from "../../../formats/document.ts";
import { changeIntervals } from "../../../problem/edits/intervals.ts";
import { addObstacle } from "../../../problem/edits/obstacles.ts";
import { PRESETS } from "../../../problem/presets/index.ts";
import {
  cancel,
  commit,
  currentProblem,
  edit,
  preview,
  redo,
  undo,
  useDocument,
} from "../../foundation/state/document.ts";
import { useNotices } from "../../foundation/state/notices.ts";
import { showDocument } from "../../foundation/state/open-document.ts";
import { setKeepLearning, useView } from "../../foundation/state/view.ts";
import { startKeepLearning } from "./keep-learning.ts";
import { useLearning } from "./progress.ts";

const DRAG = { quick: true };
const obstacleAt = (x) => addObstacle([x, 0], 0.2);
const noise = () => noiseOf(currentProblem());
const phase = () => useLearning.getState().phase;
const undoSteps = () => useDocument.getState().history.past.length;
const openBaseline = () => showDocument(newDocument({ problem: setNoise(1)(PRESETS["e1-baseline"]()) }));

/**
 * Switches Keep learning on, with a mock worker whose results the test supplies. Each protocol has a different noise,
 * so that the test can tell which one is shown.
 */
async function switchOn() {
  const pending = [];
  const starts = [];
  const workers = standInWorkers(() => ({
    advance(_, start) {
      if (start) starts.push(start);
      return new Promise((resolve) => pending.push(resolve));
    },
  }));
  openBaseline();
  startKeepLearning();
  onTestFinished(() => setKeepLearning(false));
  async function learn(kappa, done = false, change = setNoise(kappa)) {
    await elapse();
    expect(pending).toHaveLength(1);
    pending.pop()({ best: change(currentProblem()).protocol, losses: [], done });
    await elapse();
  }
  const lastStart = () => {
    const { problem, from, before } = starts.at(-1);
    return {
      x: problem.objective.obstacles[0]?.position[0],
      from: from.intervals[0].kappa,
      before: before.intervals[0].kappa,
    };
  };
  return { learn, pending, starts, lastStart, worker: workers[0] };
}

/** Switches Keep learning on and finishes its first run, which leaves a noise of 2 and one undo step. */
async function atRest() {
  const learner = await switchOn();
  await learner.learn(2, true);
  return learner;
}

test("learning that no edit caused is one undo step, made by its first change", async () => {
  const { learn, pending } = await switchOn();
  await learn(1);
  expect([undoSteps(), phase()]).toEqual([0, "following"]);
  await learn(2);
  await learn(3, true);
  expect([noise(), undoSteps(), phase(), pending]).toEqual([3, 1, "idle", []]);
  undo();
  expect(noise()).toBe(1);
});

test("a drag shows the overtaken run's result, and goes on from it with the newest position only", async () => {
  const { learn, starts, lastStart } = await atRest();
  for (const x of [1, 2, 3]) preview(DRAG, obstacleAt(x));
  await learn(5, true);
  expect([noise(), phase(), starts.length]).toEqual([5, "following", 3]);
  expect(lastStart()).toEqual({ x: 3, from: 5, before: 2 });
});

test("learning goes on after the release, and one undo takes back the drag with all that was learned", async () => {
  const { learn, starts } = await atRest();
  preview(DRAG, obstacleAt(1));
  await learn(5);
  commit();
  await learn(6, true);
  expect([noise(), undoSteps(), starts.length]).toEqual([6, 2, 2]);
  undo();
  expect([noise(), currentProblem().objective.obstacles]).toEqual([2, []]);
});

test("an undo drops the run under way, and neither undo nor redo begins another", async () => {
  const { learn, pending } = await atRest();
  edit(obstacleAt(1));
  await learn(5);
  undo();
  await learn(6);
  expect([noise(), phase()]).toEqual([2, "idle"]);
  redo();
  await elapse();
  expect([noise(), phase(), pending]).toEqual([5, "idle", []]);
});

test("a cancelled drag takes back what was learned, and a late result is not shown", async () => {
  const { learn, pending } = await atRest();
  preview(DRAG, obstacleAt(1));
  await learn(5);
  cancel(DRAG);
  await learn(6);
  expect([noise(), undoSteps(), phase(), pending]).toEqual([2, 1, "idle", []]);
});

test("learning waits while the user holds the protocol, and begins from it on release", async () => {
  const { learn, pending, lastStart } = await switchOn();
  preview(DRAG, setNoise(7));
  await learn(2);
  expect([noise(), phase(), pending]).toEqual([7, "idle", []]);
  commit();
  await elapse();
  expect([phase(), lastStart()]).toEqual(["following", { from: 7, before: 7 }]);
});

test("an edit that changes nothing about the task begins no run", async () => {
  const { pending } = await atRest();
  edit((problem) => ({ ...problem, name: "Renamed" }));
  await elapse();
  expect([phase(), pending]).toEqual(["idle", []]);
});

test("the view is refitted to a far guide point only once the drag is released", async () => {
  const { learn } = await atRest();
  const { camera } = useView.getState();
  preview(DRAG, obstacleAt(1));
  await learn(
    2,
    true,
    changeIntervals([0], () => ({ nu: [50, 50] })),
  );
  expect(useView.getState().camera).toBe(camera);
  commit();
  expect(useView.getState().camera.span[1]).toBeGreaterThan(50);
});

test("leaving the document ends the worker, and its result does not reach the next document", async () => {
  const { learn, worker } = await switchOn();
  await elapse();
  openBaseline();
  await learn(5);
  expect([noise(), phase(), worker.ended, useView.getState().keepLearning]).toEqual([1, "idle", true, false]);
});

test("a crashed worker switches Keep learning off, keeps the best protocol so far, and says so", async () => {
  const { learn, worker } = await switchOn();
  await learn(2);
  worker.crash();
  await elapse();
  expect([noise(), phase(), useView.getState().keepLearning]).toEqual([2, "idle", false]);
  expect(useNotices.getState().notices).toMatchObject([{ title: "Learning stopped, with the best protocol so far." }]);
  edit(obstacleAt(1));
  expect(phase()).toBe("idle");
});
