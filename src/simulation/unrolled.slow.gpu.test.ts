/**
 * Tests the unrolled shaders, which a hardware GPU gets in 13 or more dimensions, on whichever adapter is available.
 */

import { expect, onTestFinished, test, vi } from "vitest";
import { expectClose } from "../../test/support/close.ts";
import { frameOf } from "../../test/support/frames.ts";
import { describedAs, useGpuSimulation } from "../../test/support/gpu.ts";
import { coupledProblem, randomProblem } from "../../test/support/random-problem.ts";
import { solveBridge } from "../math/bridge/bridge.ts";
import { Cloud } from "../math/particles/cloud.ts";
import { stepTableFor } from "../problem/step-table.ts";
import { openGpuBackend } from "../render/gpu/gpu-backend.ts";
import { Renderer } from "../render/renderer.ts";

const simulateOnGpu = useGpuSimulation({ asHardware: true });
/** With this many particles, the second workgroup has threads without a particle. */
const PARTICLES = 150;

const matched = (dimension) => coupledProblem(71, { dimension, intervals: 1, components: 3 });
/** Gives all endings the same covariance, so that pairs share their matrix products. */
function tied(problem) {
  const [{ covariance }] = problem.target.components;
  return { ...problem, target: { components: problem.target.components.map((each) => ({ ...each, covariance })) } };
}
const fromSamples = randomProblem(72, { dimension: 13, source: "samples", intervals: 1 });

test.each(
  [
    ["matched pairs", matched(13), "euler", 1],
    ["matched pairs", matched(16), "heun", 0.5],
    ["matched pairs", matched(16), "exact", 1],
    ["pairs that share their matrices", tied(matched(14)), "euler", 1],
    ["pairs that share their matrices", tied(matched(14)), "exact", 1],
    ["a point, with its exact start", randomProblem(73, { dimension: 15, intervals: 1 }), "euler", 0],
    ["the paper's model", fromSamples, "euler", 1],
    ["the paper's model with tied endings", tied(fromSamples), "euler", 1],
    ["the paper's model", fromSamples, "exact", 1],
    ["matched pairs in 50 dimensions", matched(50), "euler", 1],
    ["matched pairs in 64 dimensions", matched(64), "euler", 1],
  ].map(([name, problem, integrator, stochasticity]) => ({ name, problem, integrator, stochasticity })),
)(
  "$name: $integrator at a stochasticity of $stochasticity steps as float64 does",
  async ({ problem, integrator, stochasticity }) => {
    const table = stepTableFor(solveBridge(problem), { integrator, stochasticity, steps: 200 });
    const cloud = new Cloud(table, { seed: 5, count: PARTICLES });
    const times = [0, 2, 6.5].map((steps) => steps * table.grid.times[1]);
    const found = await simulateOnGpu(table, { seed: 5, particles: PARTICLES }, times);
    times.forEach((time, n) => expectClose(found[n], cloud.positionsAt(time), 1e-5, `t = ${time}`));
  },
);

test("the lab's long steps and tallies are those of the looped shaders", async () => {
  const run = { problem: matched(13), integrator: "exact", steps: 200, seed: 1 };
  const frame = frameOf(run.problem, 0.9 * solveBridge(run.problem).horizon, { particles: PARTICLES });
  const { requestDevice } = GPUAdapter.prototype;
  const requests = vi.spyOn(GPUAdapter.prototype, "requestDevice");
  const modules = vi.spyOn(GPUDevice.prototype, "createShaderModule");
  onTestFinished(() => vi.restoreAllMocks());
  const failures = [];
  const results = [];
  for (const isFallbackAdapter of [true, false]) {
    requests.mockImplementation(async function (options) {
      return describedAs(await requestDevice.call(this, options), { isFallbackAdapter });
    });
    const backend = await openGpuBackend((reason) => failures.push(reason));
    // At so low a speed, a draft takes long steps.
    const renderer = new Renderer({ ...backend, speed: { costPerMillisecond: 1e5, latency: 1 } });
    await renderer.render(run, frame, { draft: true });
    const staged = modules.mock.calls.flatMap(([{ label, code }]) => (code.includes("workgroupBarrier") ? label : []));
    results.push({ positions: await renderer.readPositions(), tallies: [...(await renderer.readTallies())], staged });
    for (const part of [renderer, backend]) part.dispose();
  }
  const [looped, unrolled] = results;
  expect(failures).toEqual([]);
  expect([looped.staged, unrolled.staged.sort()]).toEqual([[], ["advance", "fill_sprites", "take_long_steps"]]);
  expectClose(unrolled.positions, looped.positions, 1e-4);
  expect(unrolled.tallies).toEqual(looped.tallies);
  expect(Math.max(...looped.tallies)).toBeGreaterThan(10);
});
