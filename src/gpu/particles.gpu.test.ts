import { describe, expect, onTestFinished, test } from "vitest";
import { expectClose } from "../../test/support/close.ts";
import { frameOf } from "../../test/support/frames.ts";
import { useRenderers } from "../../test/support/gpu.ts";
import { randomProblem } from "../../test/support/random-problem.ts";
import { worstScore } from "../../test/support/statistics.ts";
import { vectorProblem } from "../../test/support/vectors.ts";
import { solveBridge } from "../math/bridge/bridge.ts";
import { euler } from "../math/integrators/euler.ts";
import { exact } from "../math/integrators/exact.ts";
import { integratorNamed } from "../math/integrators/index.ts";
import { minus } from "../math/linalg/vector.ts";
import { Cloud } from "../math/particles/cloud.ts";
import { hasStepError } from "../math/particles/integrator.ts";
import { StepTable } from "../math/particles/step-table.ts";
import { Renderer } from "../render/renderer.ts";
import { openGpuBackend } from "./gpu-backend.ts";

const createRenderer = useRenderers();
const SEED = 0xfedcba98;

function bothClouds(problem, integrator, steps, particles) {
  const renderer = createRenderer();
  const run = { problem, integrator, steps, seed: SEED };
  const bridge = solveBridge(problem);
  const cloud = new Cloud(new StepTable(bridge, integratorNamed(integrator), steps), { seed: SEED, count: particles });
  const onGpu = async (time) => {
    const { frame } = await renderer.render(run, frameOf(problem, time, { particles }));
    expect(frame.particles).toBe(particles);
    return renderer.readPositions();
  };
  return { bridge, cloud, onGpu };
}

const CASES = [
  ["a plane with drift", randomProblem(21)],
  ["a line", randomProblem(22, { dimension: 1 })],
  ["samples in the plane", randomProblem(23, { source: "samples" })],
  ["a mixture in five dimensions", randomProblem(24, { dimension: 5, source: "mixture" })],
  ["a scene far from the origin", vectorProblem("far-from-origin")],
];

describe.each([euler, exact])("the $name kernel of the paper's model", ({ name: integrator }) => {
  test.each(CASES)("takes single steps as float64 does: %s", async (_, problem) => {
    const { cloud, onGpu } = bothClouds(problem, integrator, 200, 1000);
    const { times } = cloud.table.grid;
    const { origin } = cloud.table.shape;
    const relative = (positions) => [...positions].map((value, i) => value - origin[i % origin.length]);
    // A step is some tens of float32 operations, each good to 6·10⁻⁸ of the largest offset from the origin.
    for (const time of [0, times[1] / 3, times[1], times[2]]) {
      expectClose(relative(await onGpu(time)), relative(cloud.positionsAt(time)), 2e-6, `t = ${time}`);
    }
  });

  test.each(CASES)("stays with float64 over 600 steps: %s", async (_, problem) => {
    const { bridge, cloud, onGpu } = bothClouds(problem, integrator, 600, 1000);
    for (const time of [0.6543 * bridge.horizon, bridge.horizon]) {
      const errors = minus([...(await onGpu(time))], [...cloud.positionsAt(time)])
        .map((error) => (Number.isFinite(error) ? Math.abs(error) : Infinity))
        .sort((a, b) => a - b);
      // Rounding adds up over the steps, and grows for the few paths that linger between two endings. Even the worst
      // must stay far below one step's noise, about 0.04, which is what a single wrong row or draw would cost.
      expect(errors[Math.floor(0.5 * errors.length)]).toBeLessThan(2e-5);
      expect(errors.at(-1)).toBeLessThan(1e-3);
    }
  });

  test.each([CASES[0], CASES[2], ["E1", vectorProblem("e1-baseline")]])(
    "gives the exact marginal's moments and mode weights within 4 standard errors of 8,192 particles: %s",
    async (_, problem) => {
      const { bridge, onGpu } = bothClouds(
        problem,
        integrator,
        hasStepError(integratorNamed(integrator)) ? 1200 : 4,
        8192,
      );
      for (const time of [0.45 * bridge.horizon, bridge.horizon]) {
        expect(worstScore(bridge, time, await onGpu(time))).toBeLessThan(4);
      }
    },
  );

  test("gives the same bits however the clock ran", async () => {
    const { bridge, onGpu } = bothClouds(CASES[0][1], integrator, 2500, 200);
    const direct = await onGpu(0.9 * bridge.horizon);
    for (const share of [1, 0.05, 0.051, 0.7, 0.3]) await onGpu(share * bridge.horizon);
    expect(await onGpu(0.9 * bridge.horizon)).toEqual(direct);
  });
});

test.each([1, 2, 4, 6])("the Euler kernel for %i components in the plane steps as float64 does", async (components) => {
  const { cloud, onGpu } = bothClouds(randomProblem(25, { components }), "euler", 200, 256);
  const time = cloud.table.grid.times[2];
  expectClose(await onGpu(time), cloud.positionsAt(time), 2e-6);
});

test("a million particles fit, and the last of them follows its own path and is drawn", async () => {
  const count = 2 ** 20;
  const problem = vectorProblem("e1-baseline");
  const renderer = createRenderer();
  const cloud = new Cloud(new StepTable(solveBridge(problem), exact, 10), { seed: 1, first: count - 1, count: 1 });
  const [last] = cloud.pointsAt(0.25);
  const context = new OffscreenCanvas(186, 150).getContext("2d");
  await renderer.render(
    { problem, integrator: "exact", steps: 10, seed: 1 },
    frameOf(problem, 0.25, { particles: count, centre: last, scale: 1e5 }),
    { onDrawn: (canvas) => context.drawImage(canvas, 0, 0) },
  );
  expectClose((await renderer.readPositions()).slice(-2), last, 2e-6);
  expect(Math.min(...context.getImageData(92, 74, 2, 2).data)).toBeLessThan(252);
});

test("a picture that is copied from a device that has stopped is an error, not a blank", async () => {
  const backend = await openGpuBackend(() => undefined);
  const renderer = new Renderer(backend);
  onTestFinished(() => renderer.dispose());
  const [, problem] = CASES[0];
  const painting = renderer.render(
    { problem, integrator: "exact", steps: 4, seed: 0 },
    frameOf(problem, 0.5, { layers: { density: true } }),
    { onDrawn: () => backend.dispose() },
  );
  await expect(painting).rejects.toThrow("The GPU stopped working");
});

test("unstable steps draw no particles, and the picture says why", async () => {
  const problem = vectorProblem("stiff");
  const picture = await createRenderer().render(
    { problem, integrator: "euler", steps: 100, seed: 0 },
    frameOf(problem, 1, { particles: 64 }),
  );
  expect([picture.frame.particles, picture.warning.kind]).toEqual([0, "unstable"]);
});
