import { describe, expect, test } from "vitest";
import { expectClose } from "../../test/support/close.ts";
import { frameOf } from "../../test/support/frames.ts";
import { useRenderers } from "../../test/support/gpu.ts";
import { coupledProblem } from "../../test/support/random-problem.ts";
import { vectorProblem } from "../../test/support/vectors.ts";
import { solveBridge } from "../math/bridge/bridge.ts";
import { INTEGRATORS } from "../math/integrators/index.ts";
import { minus, sum } from "../math/linalg/vector.ts";
import { Cloud } from "../math/particles/cloud.ts";
import { hasStepError } from "../math/particles/integrator.ts";
import { PRESETS } from "../problem/presets/index.ts";
import { stepTableFor } from "../problem/step-table.ts";

const createRenderer = useRenderers();
const PARTICLES = 256;

function bothClouds(problem, stepping) {
  const [renderer, run] = [createRenderer(), { problem, ...stepping, seed: 0xfedcba98 }];
  const cloud = new Cloud(stepTableFor(solveBridge(problem), stepping), { seed: run.seed, count: PARTICLES });
  const onGpu = async (time) => {
    await renderer.render(run, frameOf(problem, time, { particles: PARTICLES }));
    return renderer.readPositions();
  };
  return { cloud, onGpu };
}

const CASES = [
  ["a matched plane with a waypoint", coupledProblem(61, { shares: [0.45] })],
  ["a point on a line, with two waypoints", coupledProblem(62, { dimension: 1, source: "point", shares: [0.3, 0.7] })],
  ["five dimensions", coupledProblem(63, { dimension: 5, coupling: "independent", shares: [0.45] })],
  ["a scene far from the origin", { ...vectorProblem("far-from-origin"), version: 2, coupling: "matched" }],
];

const METHODS = INTEGRATORS.flatMap((integrator) =>
  (hasStepError(integrator) ? [0, 2] : [1]).map((stochasticity) => [integrator.name, stochasticity]),
);

describe.each(METHODS)("the %s kernel of the summed field, at a stochasticity of %i", (integrator, stochasticity) => {
  test.each(CASES)("keeps to float64, step by step and to the end: %s", async (_, problem) => {
    const { cloud, onGpu } = bothClouds(problem, { integrator, stochasticity, steps: 200 });
    const [{ times }, { origin }] = [cloud.table.grid, cloud.table.shape];
    const relative = (positions) => [...positions].map((value, i) => value - origin[i % origin.length]);
    // A step is some tens of float32 operations, each good to 6·10⁻⁸. From a point, step 5 is the first ordinary one.
    for (const time of [0, times[1] / 3, times[2], times[6]])
      expectClose(relative(await onGpu(time)), relative(cloud.positionsAt(time)), 2e-6, `t = ${time}`);

    for (const time of [0.6543 * times.at(-1), times.at(-1)]) {
      const errors = minus([...(await onGpu(time))], [...cloud.positionsAt(time)])
        .map((error) => (Number.isFinite(error) ? Math.abs(error) : Infinity))
        .sort((a, b) => a - b);
      // Rounding grows for a path that lingers between two endings, but stays far below a step's noise of about 0.07.
      expect(errors[errors.length >> 1]).toBeLessThan(2e-5);
      expect(errors.at(-1)).toBeLessThan(2e-3);
    }
  });
});

test("in 64 dimensions, Heun's kernel steps as float64 does", async () => {
  const problem = coupledProblem(64, { dimension: 64, intervals: 1, components: 2 });
  const { cloud, onGpu } = bothClouds(problem, { integrator: "heun", stochasticity: 0.5, steps: 600 });
  const time = 2.5 * cloud.table.grid.times[1];
  expectClose(await onGpu(time), cloud.positionsAt(time), 1e-5);
});

describe.each(["gpu", "cpu"])("on the %s", (kind) => {
  const problem = PRESETS["split-and-reunion"]();
  const run = { problem, integrator: "exact", steps: 20, seed: 1 };

  test("the tallies are of the present leg's endings", async () => {
    const renderer = createRenderer(kind);
    const talliesAt = async (time) => {
      await renderer.render(run, frameOf(problem, time, { particles: 3000 }));
      return [...(await renderer.readTallies())];
    };
    const [first, second, last] = [await talliesAt(0.349), await talliesAt(0.649), await talliesAt(1)];
    // Four standard errors of a binomial count.
    expect(Math.abs(first[0] - 1500)).toBeLessThan(4 * Math.sqrt(3000 / 4));
    for (const count of second) expect(Math.abs(count - 1000)).toBeLessThan(4 * Math.sqrt((3000 * 2) / 9));
    expect([sum(first), first[2], last]).toEqual([3000, 0, [3000, 0, 0]]);
  });
});
