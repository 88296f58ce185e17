import { solveBridge } from "../math/bridge/bridge.ts";
import { euler } from "../math/integrators/euler.ts";
import { Matrix } from "../math/linalg/matrix.ts";
import { range, scaledIdentityRows } from "../math/linalg/vector.ts";
import { Cloud } from "../math/particles/cloud.ts";
import { StepTable } from "../math/particles/step-table.ts";
import { normalVector } from "../math/sampling/noise.ts";
import { changeIntervals, setIntervalCount } from "../problem/edits/intervals.ts";
import { equalComponents } from "../problem/presets/build.ts";
import { e1Baseline } from "../problem/presets/e1.ts";
import { h1Problem } from "../problem/presets/h1.ts";
import type { Problem } from "../problem/problem.ts";
import { solveChecked } from "../problem/solve.ts";
import { ratio, timed, type Result } from "./measure.ts";

// Cloned, because the lab's workers get cloned problems, whose arrays V8 stores in a slower form.
const e1 = structuredClone(e1Baseline());
const h1 = structuredClone(h1Problem({ dimension: 32, branches: 4, locals: 2, protocol: "B2" }));

const simulate = (problem: Problem, count: number, steps: number) => (): unknown =>
  new Cloud(new StepTable(solveBridge(problem), euler, steps), { seed: 0, count }).positionsAt(1);

function editToTable(): void {
  const table = new StepTable(solveChecked(e1), euler, 600);
  table.check();
  table.chunkWith(0);
}

const dense = changeIntervals(range(12), (_, k) => {
  const noise = Matrix.fromRows(range(32).map((row) => normalVector(k, row, 0, 32))).scale(32 ** -0.5);
  return { sigma: noise.toRows(), beta: noise.sandwich(Matrix.identity(32)).scale(4).toRows() };
})(h1);

export async function* mathsCases(): AsyncGenerator<Result> {
  yield timed("An edit to a finished 600-step table, E1", editToTable, 51, 200);
  yield timed("Cascade at d = 32, K = 12, H1", () => solveBridge(h1), 15, 5);
  yield timed("Cascade at d = 32, K = 12, dense", () => solveBridge(dense));
  yield timed("H1 at d = 32, M = 8, 1,024 particles × 600 steps, with its table", simulate(h1, 1024, 600), 3, 0);
}

export async function* scalingCases(): AsyncGenerator<Result> {
  const base = simulate(e1, 512, 300);
  const twenty = {
    ...e1,
    target: {
      components: equalComponents(
        range(20).map((k) => [3, k / 10 - 1]),
        scaledIdentityRows(2, 0.05),
      ),
    },
  };
  yield ratio("Ten times the particles", simulate(e1, 5120, 300), base, 5, 1);
  yield ratio("Ten times the steps", simulate(e1, 512, 3000), base, 5, 1);
  yield ratio("Ten times K", simulate(setIntervalCount(100)(e1), 512, 300), base, 5, 1);
  yield ratio("Ten times M", simulate(twenty, 512, 300), base, 5, 1);
}
