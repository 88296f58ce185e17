import { expect, test } from "vitest";
import { randomProblem } from "../../test/support/random-problem.ts";
import { solveBridge } from "../math/bridge/bridge.ts";
import { BATCH } from "../math/stepping/batch.ts";
import { PRESETS } from "../problem/presets/index.ts";
import { stepTableFor } from "../problem/step-table.ts";
import { bytesPerThread, LONGEST_STEP, MEMORY_SHARE, planThreads, WORTH_A_THREAD } from "./thread-plan.ts";

const tableOf = (problem) => stepTableFor(solveBridge(problem), { integrator: "euler", steps: 600 });
const table = tableOf(PRESETS["e1-baseline"]());
const usual = { table, particles: 64 * BATCH, times: [1], format: "npz", toFile: false };
const stepping = usual.particles * table.stepCost * table.steps;

/** A simulated machine with fixed timings, so that no test depends on the real machine's speed. */
const taking = (milliseconds, cost = stepping) => ({
  speedFor: () => ({ costPerMillisecond: cost / milliseconds, latency: 0 }),
});
const planFor = (job, machine) => planThreads({ ...usual, ...job }, { cores: 8, memory: Infinity, ...machine });
const workersFor = (job, machine) => planFor(job, machine).workers;

test("a job gets as many threads as its time repays, up to one per core, and the main thread counts as the first", () => {
  const workers = [0.5, 1.5, 3.5, 100].map((threads) => workersFor({}, taking(threads * WORTH_A_THREAD)));
  expect(workers).toEqual([0, 0, 3, 8]);
});

test("threads that are asked for are started even for a small job, and beyond the cores", () => {
  expect(workersFor({ threads: 12 }, taking(WORTH_A_THREAD / 100))).toBe(12);
});

test("threads are held to the batches of particles and to the memory", () => {
  const slow = taking(100 * WORTH_A_THREAD);
  const withRoomFor = (threads) => ({ ...slow, memory: (threads * bytesPerThread(table)) / MEMORY_SHARE });
  expect(workersFor({ threads: 100, particles: 3 * BATCH + 1 }, slow)).toBe(4);
  expect([5.5, 0.5].map((threads) => workersFor({}, withRoomFor(threads)))).toEqual([5, 0]);
});

test("writing text counts as work, and more so with more times", () => {
  const jobs = [{}, { format: "csv" }, { format: "csv", times: [0.25, 0.5, 0.75, 1] }];
  const [binary, once, often] = jobs.map((job) => planFor(job, taking(1)).textShare);
  expect([binary, once > 0, often > 2 * once, often < 1]).toEqual([0, true, true, true]);
});

test.each([
  ["its many particles", { table, particles: 2 ** 26 }, 2 ** 26 * table.stepCost],
  ...[tableOf(randomProblem(1, { dimension: 64 }))].map((wide) => [
    "its rows",
    { table: wide, particles: 1 },
    wide.chunkCost,
  ]),
])("one thread is a worker only if Ctrl-C would wait for %s while a file is written", (_, job, cost) => {
  const workersIf = (toFile, milliseconds) => workersFor({ ...job, threads: 1, toFile }, taking(milliseconds, cost));
  expect(workersIf(true, 2 * LONGEST_STEP)).toBe(1);
  expect(workersIf(true, LONGEST_STEP / 2)).toBe(0);
  expect(workersIf(false, 2 * LONGEST_STEP)).toBe(0);
});
