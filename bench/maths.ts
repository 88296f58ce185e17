import { Learner, lossFor } from "../src/math/learning/learner.ts";
import { DEFAULT_LEARNING } from "../src/math/learning/settings.ts";
import { setIntervalCount } from "../src/problem/edits/intervals.ts";
import { PRESETS } from "../src/problem/presets/index.ts";
import { solveBridge } from "../src/math/bridge/bridge.ts";
import { Cloud } from "../src/math/particles/cloud.ts";
import { StepTable } from "../src/math/particles/step-table.ts";
import { h1Problem } from "../src/problem/presets/h1.ts";
import { median, type Result } from "./measure.ts";

export async function* learningCases(): AsyncGenerator<Result> {
  for (const name of ["e1", "e2"] as const) {
    const problem = PRESETS[`${name}-baseline`]();
    const value = await median(() => new Learner(problem, problem.objective ?? {}, DEFAULT_LEARNING).finish(), 5, 0);
    yield { name: `Learning ${name.toUpperCase()} by L-BFGS`, value, unit: "ms" };
  }
  for (const [count, settings] of [
    [10, {}],
    [100, { parameters: "free", learnSigma: true, learnKappa: true }],
  ] as const) {
    const problem = setIntervalCount(count)(PRESETS["e1-baseline"]());
    const loss = lossFor(problem, problem.objective ?? {}, { ...DEFAULT_LEARNING, ...settings });
    const value =
      (await median(() => loss.withGradientAt(loss.start), 41, 40)) / (await median(() => loss.at(loss.start), 41, 40));
    yield { name: `Gradient over loss, ${loss.start.length} parameters`, value, unit: "×" };
  }
}

export async function* h1Cases(): AsyncGenerator<Result> {
  const problem = h1Problem({ dimension: 32, branches: 4, locals: 2, protocol: "B2" });
  const run = (): unknown =>
    new Cloud(new StepTable(solveBridge(problem), "euler", 600), { seed: 0, count: 1024 }).positionsAt(1);
  yield {
    name: "H1 at d = 32, M = 8, 1,024 particles × 600 steps, with its table",
    value: await median(run, 3, 0),
    unit: "ms",
  };
}
