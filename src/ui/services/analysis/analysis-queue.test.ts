import { expect, onTestFinished, test } from "vitest";
import { AT_THE_LIMITS } from "../../../../e2e/large-problem.ts";
import { setNoise } from "../../../../test/support/edits.ts";
import { elapse, standInWorkers } from "../../../../test/support/stand-in-workers.ts";
import { decodeProblem } from "../../../problem/decode.ts";
import { changeIntervals } from "../../../problem/edits/intervals.ts";
import { PRESETS } from "../../../problem/presets/index.ts";
import { delay } from "../../../workers/newest-request.ts";
import { commit, preview } from "../../foundation/state/document.ts";
import { cancelJob, resumeJob, useJobs } from "../../foundation/state/jobs.ts";
import { AnalysisPool } from "./analysis-pool.ts";
import { AnalysisQueue } from "./analysis-queue.ts";
import { AnalysisWorker } from "./analysis-worker.ts";

const PLANE = [
  [1, 0],
  [0, 1],
];
const problemWith = (kappa) => setNoise(kappa)(PRESETS["e1-baseline"]());
const jobs = () => useJobs.getState().jobs;

/** Creates a queue with mock workers. Its `ask` requests a problem's noise κ, and takes the given time to answer. */
function newQueue(throttleMilliseconds = 0, createApi = () => new AnalysisWorker()) {
  const workers = standInWorkers(createApi);
  const answers = [];
  const onResponse = (response) => answers.push(response?.result ?? response?.error);
  const queue = new AnalysisQueue(new AnalysisPool(new AbortController().signal), onResponse, throttleMilliseconds);
  onTestFinished(() => queue.ask(undefined));
  const ask = (problem, milliseconds = 0) =>
    queue.ask({
      label: "Reading the noise",
      problem,
      async ask(worker) {
        if (milliseconds > 0) await delay(milliseconds);
        return (await worker.probe(0.05, [0, 0], PLANE)).kappa;
      },
    });
  return { queue, ask, answers, workers };
}

test("requests that were overtaken are skipped, and each answer is for its own problem", async () => {
  const { ask, answers } = newQueue();
  for (const kappa of [2, 3, 4, 5]) ask(problemWith(kappa));
  await elapse(10);
  expect(answers).toEqual([2, 5]);
});

test("a problem that cannot be solved is answered with the setting at fault", async () => {
  const wild = changeIntervals([0], () => ({
    beta: [
      [0, 0],
      [0, 0],
    ],
    sigma: [
      [400, 0],
      [0, 400],
    ],
  }))(problemWith(1));
  const { ask, answers } = newQueue();
  ask(wild);
  await elapse();
  expect(answers).toEqual([expect.stringContaining("intervals[0].sigma drives paths apart")]);
});

test.each([
  ["an outdated problem is cut off", (problem) => setNoise(3)(problem), [3]],
  ["the same problem is left to finish", (problem) => problem, [2, 2]],
])("long work on %s", async (_, change, expected) => {
  const { ask, answers } = newQueue();
  const problem = problemWith(2);
  ask(problem, 5000);
  ask(change(problem));
  await elapse(6000);
  expect([answers, jobs()]).toEqual([expected, []]);
});

test.each([
  [300, false],
  [5000, true],
])("a withdrawn question of %i ms gives no answer, and its worker is ended: %s", async (milliseconds, ended) => {
  const { queue, ask, answers, workers } = newQueue();
  ask(problemWith(2), milliseconds);
  queue.ask(undefined);
  await elapse(1000);
  expect([answers, jobs(), workers[0].ended]).toEqual([[], [], ended]);
});

test("a stopped job stays listed, and resumes with the newest question", async () => {
  const { ask, answers, workers } = newQueue();
  ask(problemWith(2), 5000);
  await elapse(1000);
  ask(problemWith(3));
  cancelJob(jobs()[0].id);
  await elapse(10_000);
  expect([answers, workers[0].ended]).toEqual([["Stopped. Resume it from the status line below."], true]);
  expect(jobs()).toMatchObject([{ label: "Reading the noise", stopped: true }]);
  resumeJob(jobs()[0].id);
  await elapse();
  expect([answers.slice(1), jobs()]).toEqual([[undefined, 3], []]);
});

test("a throttled queue rests between answers", async () => {
  const { ask, answers } = newQueue(250);
  for (const kappa of [2, 3]) ask(problemWith(kappa));
  await elapse(249);
  expect(answers).toEqual([2]);
  await elapse(1);
  expect(answers).toEqual([2, 3]);
});

test.each([
  [100, [2, 3]],
  [300, [2]],
])("work that took %i ms gives the answers %j while a drag lasts", async (milliseconds, duringDrag) => {
  const { ask, answers } = newQueue(250);
  ask(problemWith(2), milliseconds);
  await elapse(1000);
  preview({ quick: true }, setNoise(3));
  ask(problemWith(3));
  await elapse(5000);
  expect(answers).toEqual(duringDrag);
  commit();
  await elapse(250);
  expect(answers).toEqual([2, 3]);
});

test("a large problem is solved only once it has stayed the same for a while", async () => {
  const solved = [];
  const { ask, answers } = newQueue(0, () => ({
    load: (problem) => void solved.push(problem.protocol.intervals[0].kappa),
    probe: () => ({ kappa: solved.at(-1) }),
  }));
  const large = decodeProblem(AT_THE_LIMITS["d = 2, 256 endings, 10,000 starts"]());
  for (const kappa of [2, 3, 4]) {
    ask(setNoise(kappa)(large));
    await elapse(500);
  }
  expect(solved).toEqual([]);
  await elapse(1000);
  expect([solved, answers]).toEqual([[4], [4]]);
});

test("work that had to be cut off during a drag is not begun again until the drag ends", async () => {
  const { ask, answers, workers } = newQueue(250);
  preview({ quick: true }, setNoise(2));
  for (const kappa of [2, 3]) ask(problemWith(kappa), 5000);
  await elapse(10_000);
  expect([answers, workers.length]).toEqual([[], 1]);
  commit();
  await elapse(6000);
  expect(answers).toEqual([3]);
});
