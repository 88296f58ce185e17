/**
 * Tests, on a mock GPU, what a software adapter cannot show: how many threads each dispatch has, how much data is
 * uploaded, and what a frame waits for.
 */

import { expect, test } from "vitest";
import { frameOf } from "../../../test/support/frames.ts";
import { randomProblem } from "../../../test/support/random-problem.ts";
import { mockGpu } from "../../../test/support/mock-gpu.ts";
import { range, smallest } from "../../math/linalg/vector.ts";
import { e1Baseline } from "../../problem/presets/e1.ts";
import { maxParticlesOn } from "../../simulation/gpu-cloud.ts";
import { GPU_SPEED } from "../../simulation/speed.ts";
import { Renderer } from "../renderer.ts";

const runOf = (problem, steps = 600) => ({ problem, integrator: "exact", steps, seed: 0 });

test("a slow report while the page starts does not set the pacing for good", async () => {
  const { backend, renderer } = await mockGpu((wait, clock) => (clock.now += wait === 1 ? 105 : 2));
  const run = runOf(e1Baseline());
  expect(backend.speed.latency).toBe(GPU_SPEED.latency + 105);
  for (const n of range(8)) await renderer.render(run, frameOf(run.problem, n / 10, { particles: 64 }));
  expect(backend.speed.latency).toBe(GPU_SPEED.latency + 2);
});

test("a million particles at d = 16 are moved in wide dispatches", async () => {
  // A device that takes time, so that the work must be cut into many dispatches.
  const { renderer, seen } = await mockGpu((wait, clock) => (clock.now += wait > 1 ? 200 : 0));
  const run = runOf(randomProblem(1, { dimension: 16 }), 100);
  const { frame } = await renderer.render(run, frameOf(run.problem, 0.5, { particles: 2 ** 20 }));
  expect(frame.particles).toBe(2 ** 20);
  expect(seen.threads.length).toBeGreaterThan(50);
  expect(smallest(seen.threads)).toBeGreaterThanOrEqual(2 ** 17);
});

test("a frame with arrows reads nothing back", async () => {
  const { renderer, seen } = await mockGpu();
  const run = runOf(e1Baseline());
  const layers = { control: true, score: true, velocity: true };
  const { arrows } = await renderer.render(run, frameOf(run.problem, 0.5, { particles: 64, layers }));
  expect(arrows.values.some((value) => value !== 0)).toBe(true);
  expect(seen.readBacks).toBe(0);
});

test("frames go on while the particles and the tallies are being read back", async () => {
  const { renderer, seen } = await mockGpu();
  const run = runOf(e1Baseline());
  await renderer.render(run, frameOf(run.problem, 0.5, { particles: 64 }));
  void [renderer.readPositions(), renderer.readTallies()];
  const { frame } = await renderer.render(run, frameOf(run.problem, 0.6, { particles: 64 }));
  expect([seen.readBacks, frame.time]).toEqual([2, 0.6]);
});

test("a line with 200 starts sends its density once, and again only when the view changes", async () => {
  const { renderer, seen } = await mockGpu();
  const line = randomProblem(2, { dimension: 1 });
  const problem = { ...line, source: { kind: "samples", points: range(200).map((n) => [n / 100 - 1]) } };
  const run = runOf(problem);
  const uploadFor = async (time, centre) => {
    const frame = frameOf(problem, time, { particles: 64, centre, layers: { density: true } });
    const before = seen.uploaded;
    await renderer.render(run, { ...frame, viewport: { ...frame.viewport, axes: [[0], [1]] } });
    return seen.uploaded - before;
  };
  expect(await uploadFor(0.1, [0, 0])).toBeGreaterThan(500_000);
  expect(await uploadFor(0.11, [0, 0])).toBeLessThan(5000);
  expect(await uploadFor(0.11, [0, 1])).toBeGreaterThan(500_000);
});

test("a renderer that is closed while a drag's shader compiles sends nothing more", async () => {
  let finishCompiling;
  const { backend, device, seen } = await mockGpu();
  const { createComputePipelineAsync } = device;
  const asked = new Promise((resolve) => {
    device.createComputePipelineAsync = async ({ compute }) => {
      if (compute.entryPoint === "take_long_steps") await new Promise((finish) => resolve((finishCompiling = finish)));
      return createComputePipelineAsync();
    };
  });
  const renderer = new Renderer(backend);
  const run = runOf(e1Baseline());
  const drawing = renderer.render(run, frameOf(run.problem, 0.9, { particles: 2 ** 20 }), { draft: true });
  await asked;
  renderer.dispose();
  const { uploaded } = seen;
  finishCompiling();
  await expect(drawing).rejects.toThrow("The renderer was closed.");
  expect(seen.uploaded).toBe(uploaded);
});

test("the most particles leave room for their sprites", async () => {
  const { backend } = await mockGpu();
  const plan = { shape: { sizes: { vector: 2 } }, memory: 0 };
  expect(maxParticlesOn({ limits: { maxBufferSize: 2 ** 28, maxStorageBufferBindingSize: 2 ** 27 } }, plan, 32)).toBe(
    2 ** 22,
  );
  expect(32 * backend.maxParticles(plan)).toBeLessThanOrEqual(2 ** 27);
});
