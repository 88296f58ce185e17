import { describe, expect, test } from "vitest";
import { adamsBashforth, ADAMS_BASHFORTH_FILE, ADAMS_BASHFORTH_WGSL } from "../../test/support/adams-bashforth.ts";
import { expectClose } from "../../test/support/close.ts";
import { modelOf } from "../../test/support/diffusion.ts";
import { useGpuSimulation } from "../../test/support/gpu.ts";
import { coupledProblem, randomProblem, withSingularNoise } from "../../test/support/random-problem.ts";
import { vectorProblem } from "../../test/support/vectors.ts";
import { WGSL_FILES } from "../gpu/link.ts";
import { solveBridge } from "../math/bridge/bridge.ts";
import { ownStartProcess } from "../math/fields/own-start.ts";
import { INTEGRATORS } from "../math/integrators/index.ts";
import { minus } from "../math/linalg/vector.ts";
import { Cloud } from "../math/particles/cloud.ts";
import { hasStepError } from "../math/integrators/integrator.ts";
import { StepTable } from "../math/particles/step-table.ts";
import { setClass } from "../problem/diffusion.ts";
import { addMomentum } from "../problem/edits/momentum.ts";
import { stepTableFor } from "../problem/step-table.ts";

const simulateOnGpu = useGpuSimulation();
const PARTICLES = 256;
const SEED = 0xfedcba98;

function bothClouds(problem, stepping) {
  const table = stepTableFor(solveBridge(problem), stepping);
  const onGpu = async (time) => (await simulateOnGpu(table, { seed: SEED, particles: PARTICLES }, [time]))[0];
  return { cloud: new Cloud(table, { seed: SEED, count: PARTICLES }), onGpu };
}

const CASES = [
  ["a matched plane with a waypoint", coupledProblem(61, { shares: [0.45] })],
  ["a point on a line, with two waypoints", coupledProblem(62, { dimension: 1, source: "point", shares: [0.3, 0.7] })],
  ["a Schrödinger bridge", coupledProblem(66, { dimension: 3, coupling: "schrodinger" })],
  ["five dimensions", coupledProblem(63, { dimension: 5, coupling: "independent", shares: [0.45] })],
  ["a scene far from the origin", { ...vectorProblem("far-from-origin"), coupling: "matched" }],
  ["a matched plane with momentum", addMomentum(coupledProblem(68, { shares: [0.45] }))],
  ["a point with momentum", addMomentum(coupledProblem(69, { source: "point" }))],
  ["a slanted singular noise", withSingularNoise(coupledProblem(70, { dimension: 3, coupling: "schrodinger" }))],
];

const METHODS = INTEGRATORS.flatMap((integrator) =>
  (hasStepError(integrator) ? [0, 2] : [1]).map((stochasticity) => [integrator.name, stochasticity]),
);

describe.each(METHODS)("the %s kernel of the summed field, at a stochasticity of %i", (integrator, stochasticity) => {
  test.each(CASES)("keeps to float64, step by step and to the end: %s", async (_, problem) => {
    const { cloud, onGpu } = bothClouds(problem, { integrator, stochasticity, steps: 200 });
    const { times } = cloud.table.grid;
    const { origin } = cloud.table.shape;
    const relative = (positions) => [...positions].map((value, i) => value - origin[i % origin.length]);
    // A step takes some tens of float32 operations, each with a relative error of 6·10⁻⁸. If the source is a point,
    // step 5 is the first step that the integrator takes in the ordinary way.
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

test.each([0, 1].flatMap((stochasticity) => [2, 5].map((dimension) => [stochasticity, dimension])))(
  "a method that keeps a vector per particle steps as float64 does, at a stochasticity of %i in %i dimensions",
  async (stochasticity, dimension) => {
    WGSL_FILES[`./${ADAMS_BASHFORTH_FILE}`] = ADAMS_BASHFORTH_WGSL;
    const bridge = solveBridge(coupledProblem(65, { dimension }));
    const table = new StepTable(bridge, adamsBashforth, 100, stochasticity);
    const cloud = new Cloud(table, { seed: 1, count: PARTICLES });
    // Each time ends a dispatch, so the vector that the method remembers must survive between dispatches. Reading
    // positions between two steps must not change that vector.
    const times = [2, 2.5, 5, 1, 8.25].map((steps) => steps * table.grid.times[1]);
    const found = await simulateOnGpu(table, { seed: 1, particles: PARTICLES }, times);
    times.forEach((time, n) => expectClose(found[n], cloud.positionsAt(time), 2e-6, `t = ${time}`));
  },
);

test.each(INTEGRATORS.filter(hasStepError))("$name steps the paper's own field as float64 does", async (integrator) => {
  const bridge = solveBridge(randomProblem(66, { source: "samples" }));
  const table = new StepTable(bridge, integrator, 200, ownStartProcess(bridge));
  const time = 3.5 * table.grid.times[1];
  const [found] = await simulateOnGpu(table, { seed: 1, particles: PARTICLES }, [time]);
  expectClose(found, new Cloud(table, { seed: 1, count: PARTICLES }).positionsAt(time), 2e-6);
});

const classedTarget = (dimension) => setClass(0, "first")(coupledProblem(67, { dimension, components: 3 }));

test.each([
  ["ddim", "linear", 2, undefined],
  ["ddpm", "cosine", 1, 1],
  ["dpm-solver", "scaled-linear", 2, 7.5],
  ["dpm-solver", "flow", 5, 2],
  ["ddpm", "flow", 2, 3],
  ["ddim", "edm", 16, 3],
  ["heun", undefined, 2, 3],
  ["euler", undefined, 5, 0.5],
])(
  "%s on the schedule %s in %i dimensions, at a guidance weight of %s, keeps to float64",
  async (integrator, schedule, dimension, weight) => {
    const bridge = classedTarget(dimension);
    const problem = schedule ? modelOf(bridge.target.components, schedule) : bridge;
    const guidance = weight && { class: "first", weight, from: 0.1 };
    const { cloud, onGpu } = bothClouds(problem, { integrator, steps: schedule ? 18 : 200, guidance });
    for (const share of [0, 0.21, 0.6543, 1]) {
      const time = share * cloud.table.bridge.horizon;
      const exact = [...cloud.positionsAt(time)];
      const errors = minus([...(await onGpu(time))], exact)
        .map((error, i) => (Number.isFinite(error) ? Math.abs(error) / (1 + Math.abs(exact[i])) : Infinity))
        .sort((a, b) => a - b);
      expect(errors[errors.length >> 1]).toBeLessThan(2e-5);
      expect(errors.at(-1)).toBeLessThan(2e-3);
    }
  },
);
