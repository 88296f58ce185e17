import { expect, test } from "vitest";
import { randomProblem } from "../../test/support/random-problem.ts";
import { solveBridge } from "../math/bridge/bridge.ts";
import { PRESETS } from "../problem/presets/index.ts";
import { stepTableFor } from "../problem/step-table.ts";
import { planThreads } from "./thread-plan.ts";

const tableOf = (problem) => stepTableFor(solveBridge(problem), { integrator: "euler", steps: 600 });
const usual = { table: tableOf(PRESETS["e1-baseline"]()), particles: 1024, times: [1], format: "csv", toFile: true };
const workersFor = (job, machine) =>
  planThreads({ ...usual, ...job }, { cores: 8, memory: 2 ** 34, ...machine }).workers;

test("a small job starts no thread unless asked to, and a large one takes every core", () => {
  expect([{}, { threads: 3 }, { particles: 131_072 }].map((job) => workersFor(job))).toEqual([0, 3, 8]);
});

test("threads are held to the batches of particles and to the memory", () => {
  expect(workersFor({ threads: 100 })).toBe(4);
  expect(workersFor({ particles: 131_072 }, { memory: 2 ** 29 })).toBe(3);
  expect(workersFor({ particles: 131_072 }, { memory: 2 ** 20 })).toBe(0);
});

test("one thread is the main one, unless a step is so long that Ctrl-C would wait while a file is written", () => {
  const wide = tableOf(randomProblem(1, { dimension: 64 }));
  const jobs = [{ particles: 131_072 }, { particles: 2 ** 26 }, { table: wide }, { table: wide, toFile: false }];
  expect(jobs.map((job) => workersFor({ ...job, threads: 1 }))).toEqual([0, 1, 1, 0]);
});
