import { describe, expect, test } from "vitest";
import { expectClose } from "../../test/support/close.ts";
import { useGpuSimulation } from "../../test/support/gpu.ts";
import { randomProblem } from "../../test/support/random-problem.ts";
import { worstScore } from "../../test/support/statistics.ts";
import { vectorProblem } from "../../test/support/vectors.ts";
import { solveBridge } from "../math/bridge/bridge.ts";
import { euler } from "../math/integrators/euler.ts";
import { exact } from "../math/integrators/exact.ts";
import { integratorNamed } from "../math/integrators/index.ts";
import { minus } from "../math/linalg/vector.ts";
import { Cloud } from "../math/particles/cloud.ts";
import { hasStepError } from "../math/integrators/integrator.ts";
import { StepTable } from "../math/particles/step-table.ts";

const simulateOnGpu = useGpuSimulation();
const SEED = 0xfedcba98;

function bothClouds(problem, integrator, steps, particles) {
  const bridge = solveBridge(problem);
  const cloud = new Cloud(new StepTable(bridge, integratorNamed(integrator), steps), { seed: SEED, count: particles });
  const onGpu = async (...times) => (await simulateOnGpu(cloud.table, { seed: SEED, particles }, times)).at(-1);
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
    // A step takes some tens of float32 operations, each with an error of 6·10⁻⁸ times the largest offset from the
    // origin.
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
      // Rounding errors add up over the steps, and grow for the few paths that linger between two endings. Even the
      // worst error must stay far below one step's noise, about 0.04, which is the error that a single wrong table row
      // or random draw would cause.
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
    const times = [0.9, 1, 0.05, 0.051, 0.7, 0.3, 0.9].map((share) => share * bridge.horizon);
    expect(await onGpu(...times)).toEqual(direct);
  });
});

test.each([1, 2, 4, 6])("the Euler kernel for %i components in the plane steps as float64 does", async (components) => {
  const { cloud, onGpu } = bothClouds(randomProblem(25, { components }), "euler", 200, 256);
  const time = cloud.table.grid.times[2];
  expectClose(await onGpu(time), cloud.positionsAt(time), 2e-6);
});

test("a part of a batch has the same paths as those particles have in the whole", async () => {
  const table = new StepTable(solveBridge(CASES[3][1]), euler, 20);
  const [whole] = await simulateOnGpu(table, { seed: SEED, particles: 100 }, [0.5]);
  const [part] = await simulateOnGpu(table, { seed: SEED, particles: 30, firstParticle: 70 }, [0.5]);
  expect(part).toEqual(whole.slice(70 * 5));
});
