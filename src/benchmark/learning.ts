import { lossFor } from "../math/learning/learner.ts";
import { range } from "../math/linalg/vector.ts";
import { addAim } from "../problem/edits/aims.ts";
import { setLearning } from "../problem/edits/edit.ts";
import { setIntervalCount } from "../problem/edits/intervals.ts";
import { learnerFor, learningSettingsOf } from "../problem/learning.ts";
import { twoMoons } from "../problem/presets/couplings.ts";
import { e1Baseline } from "../problem/presets/e1.ts";
import { e2Baseline } from "../problem/presets/e2.ts";
import { h1Problem } from "../problem/presets/h1.ts";
import { lateBranching } from "../problem/presets/learning.ts";
import type { Problem } from "../problem/problem.ts";
import { spacedValues, sweepRow } from "../problem/sweep.ts";
import { ratio, timed, type Result } from "./measure.ts";

const EVERYTHING = setLearning({ parameters: "free", learnSigma: true, learnKappa: true });

function h1In(dimension: number, intervals = 12): Problem {
  const { objective, learning } = lateBranching();
  const h1 = h1Problem({ dimension, branches: 4, locals: 2, protocol: "B0" });
  return setIntervalCount(intervals)({ ...h1, objective, learning });
}

/** `repeats` evaluations make one timing, since a browser's clock is too coarse for a short one. */
const GRADIENT_CASES: [name: string, build: () => Problem, repeats: number][] = [
  ["E1", e1Baseline, 20],
  ["E1 with K = 100, σ and κ", () => EVERYTHING(setIntervalCount(100)(e1Baseline())), 2],
  ["two moons, matched, with effort", () => setLearning({ effortWeight: 1 })(twoMoons()), 1],
  ["H1 at d = 16", lateBranching, 1],
  [
    "H1 at d = 16 with a commitment aim",
    () => addAim({ kind: "commitment", time: 0.8, weight: 1 })(lateBranching()),
    1,
  ],
  ["H1 at d = 32, K = 4, dense", () => EVERYTHING(h1In(32, 4)), 1],
  ["H1 at d = 64, K = 4", () => h1In(64, 4), 1],
];

// Problems are cloned, because the lab's workers get cloned ones, whose arrays V8 stores in a slower form.
export async function* learningCases(): AsyncGenerator<Result> {
  const e1 = structuredClone(e1Baseline());
  for (const [name, problem] of Object.entries({ E1: e1, E2: structuredClone(e2Baseline()) }))
    yield timed(`Learning ${name} by L-BFGS`, () => learnerFor(problem).finish(), 5, 0);
  const late = structuredClone(lateBranching());
  yield timed("Learning late branching, H1 at d = 16", () => learnerFor(late).finish(), 1, 0);
  const factors = spacedValues(0.1, 100, 25, true);
  yield timed("A sweep of 25 stiffnesses on E1", () => factors.map((value) => sweepRow(e1, "stiffness", value)), 3, 1);

  for (const [name, build, repeats] of GRADIENT_CASES) {
    const problem = structuredClone(build());
    const loss = lossFor(problem, learningSettingsOf(problem));
    // At the starting parameters most entries are zero, and would be skipped. A small shift gives a realistic timing.
    const point = loss.start.map((value, i) => value + Math.sin(i + 1) / 100);
    yield ratio(
      `Gradient over loss: ${name}, ${point.length} parameters`,
      () => range(repeats).map(() => loss.withGradientAt(point)),
      () => range(repeats).map(() => loss.at(point)),
      repeats > 1 ? 21 : 3,
      repeats > 1 ? 5 : 1,
    );
  }
}
