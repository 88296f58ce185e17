import { expect, test, vi } from "vitest";
import { setNoise } from "../../../test/support/edits.ts";
import { openTab } from "../../../test/support/tab.ts";
import { changeIntervals } from "../../problem/edits/intervals.ts";
import { PRESETS } from "../../problem/presets/index.ts";

const problemWith = (kappa) => setNoise(kappa)(PRESETS["e1-baseline"]());
const noiseRequest = (problem) => ({
  problem,
  ask: async (worker) =>
    (
      await worker.probe(
        0.05,
        [0, 0],
        [
          [1, 0],
          [0, 1],
        ],
      )
    ).kappa,
});

async function answersTo(problems) {
  await openTab();
  vi.useRealTimers();
  const { AnalysisQueue } = await import("./analysis-queue.ts");
  const answers = [];
  await new Promise((resolve) => {
    const queue = new AnalysisQueue(({ request, result, error }) => {
      answers.push(result ?? error);
      if (request.problem === problems.at(-1)) resolve();
    }, 0);
    for (const problem of problems) queue.ask(noiseRequest(problem));
  });
  return answers;
}

test("requests that were overtaken are skipped, and each answer is for its own problem", async () => {
  const answers = await answersTo([2, 3, 4, 5].map(problemWith));
  // The first was under way, and is answered unless it ran long enough to be cut off.
  expect(answers.filter((kappa) => kappa !== 2)).toEqual([5]);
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
  expect(await answersTo([wild])).toEqual([expect.stringContaining("intervals[0].sigma drives paths apart")]);
});
