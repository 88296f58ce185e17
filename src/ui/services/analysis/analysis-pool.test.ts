import { expect, test } from "vitest";
import { elapse, standInWorkers } from "../../../../test/support/stand-in-workers.ts";
import { delay } from "../../../workers/newest-request.ts";
import { currentDocument, replaceDocument } from "../../foundation/state/document.ts";
import { dismiss, useNotices } from "../../foundation/state/notices.ts";
import { poolOfOpenDocument } from "./analysis-pool.ts";

const A = { protocol: { name: "A" } };
const B = { protocol: { name: "B" } };
const UNSOLVABLE = { protocol: { name: "unsolvable" } };
const leaveDocument = () => replaceDocument(currentDocument());

/** Creates a pool for a new document. Its mock workers wait for the requested time, and return their problem's name. */
function newPool() {
  const solved = [];
  const workers = standInWorkers(() => ({
    load({ protocol: { name } }) {
      solved.push((this.name = name));
      if (name === "unsolvable") throw new Error("It cannot be solved.");
    },
    async work(milliseconds) {
      if (milliseconds > 0) await delay(milliseconds);
      return this.name;
    },
  }));
  leaveDocument();
  dismiss("worker");
  const pool = poolOfOpenDocument();
  function ask(problem, milliseconds, quick) {
    const controller = new AbortController();
    const question = { stop: () => controller.abort() };
    // Copy the problem, because in the lab each panel passes its own problem object.
    pool.ask({ problem: { ...problem }, quick, ask: (worker) => worker.work(milliseconds) }, controller.signal).then(
      (answer) => (question.outcome = answer),
      (error) => (question.outcome = error.name),
    );
    return question;
  }
  return { ask, solved, workers, living: () => workers.filter(({ ended }) => !ended).length };
}

const outcomesOf = (...questions) => questions.map(({ outcome }) => outcome);

test("several short questions about one problem share one worker, which solves the problem once", async () => {
  const { ask, solved, workers } = newPool();
  const together = [ask(A, 60), ask(A, 60), ask(A, 60)];
  await elapse(180);
  const later = ask(A, 0);
  await elapse();
  expect(outcomesOf(...together, later)).toEqual(["A", "A", "A", "A"]);
  expect([solved, workers.length]).toEqual([["A"], 1]);
});

test("each question is answered for its own problem, by the worker that has solved it if there is one", async () => {
  const { ask, solved } = newPool();
  const questions = [ask(A, 500), ask(B, 500)];
  for (const problem of [B, A, B]) {
    await elapse(1000);
    questions.push(ask(problem, 0));
  }
  await elapse();
  expect(outcomesOf(...questions)).toEqual(["A", "B", "B", "A", "B"]);
  expect(solved).toEqual(["A", "B"]);
});

test("no question waits long behind slow questions, and the extra workers end afterwards", async () => {
  const { ask, living } = newPool();
  const slow = [ask(A, 60_000), ask(A, 60_000), ask(A, 60_000)];
  await elapse(1000);
  const short = ask(A, 0);
  await elapse();
  expect(outcomesOf(short, ...slow)).toEqual(["A", undefined, undefined, undefined]);
  await elapse(60_000);
  expect([outcomesOf(...slow), living()]).toEqual([["A", "A", "A"], 2]);
});

test("a slow question does not take the worker of the quick questions", async () => {
  const { ask, solved } = newPool();
  ask(A, 0, true);
  await elapse();
  ask(B, 60_000);
  const probe = ask(A, 0, true);
  await elapse();
  expect([probe.outcome, solved]).toEqual(["A", ["A", "B"]]);
});

test("stopping a question ends its worker, and loses no answer that is running or waiting", async () => {
  const { ask, workers } = newPool();
  const running = ask(A, 5000);
  await elapse(1000);
  const stopped = ask(A, 5000);
  const waiting = ask(A, 0);
  await elapse(10);
  stopped.stop();
  await elapse(5000);
  expect(outcomesOf(running, stopped, waiting)).toEqual(["A", "AbortError", "A"]);
  expect(workers.map(({ ended }) => ended)).toEqual([false, true, false]);
});

test("stopping a question that is waiting, or that has been answered, ends no worker", async () => {
  const { ask, living } = newPool();
  const running = ask(A, 50);
  const waiting = ask(A, 50);
  waiting.stop();
  await elapse(200);
  running.stop();
  expect([outcomesOf(running, waiting), living()]).toEqual([["A", "AbortError"], 1]);
});

test.each([
  [1, "A"],
  [2, "WorkerStopped"],
])("after %i crashes a question ends with %s, and the user hears of the restart", async (crashes, outcome) => {
  const { ask, workers } = newPool();
  const question = ask(A, 500);
  for (let n = 0; n < crashes; n++) {
    await elapse(10);
    workers[n].crash();
  }
  await elapse(1000);
  expect(question.outcome).toBe(outcome);
  expect(useNotices.getState().notices).toMatchObject([{ title: "A background worker stopped (out of memory)." }]);
});

test("a problem that cannot be solved fails every question about it, and no other", async () => {
  const { ask, workers } = newPool();
  const questions = [ask(A, 0), ask(UNSOLVABLE, 0), ask(UNSOLVABLE, 0), ask(A, 0)];
  await elapse();
  expect([outcomesOf(...questions), workers.length]).toEqual([["A", "Error", "Error", "A"], 1]);
});

test("leaving the document ends its workers and questions, and its pool starts no more", async () => {
  const { ask, living } = newPool();
  const questions = [ask(A, 0, true), ask(A, 5000), ask(A, 0)];
  await elapse(10);
  leaveDocument();
  questions.push(ask(A, 0));
  await elapse(10_000);
  expect([outcomesOf(...questions), living()]).toEqual([["A", "AbortError", "AbortError", "AbortError"], 0]);
});
