import { expect, onTestFinished, test } from "vitest";
import { frameOf } from "../../test/support/frames.ts";
import { e1Baseline } from "../problem/presets/e1.ts";
import { requestDevice } from "./device.ts";
import { GpuCloud } from "./gpu-cloud.ts";
import { GpuRenderWorker } from "./gpu-render-worker.ts";
import { particleCompiler } from "./particle-kernels.ts";

test.each(["advance", "leap"])("%s gives the same bits when it is cut into many dispatches", async (move) => {
  const { device } = await requestDevice();
  onTestFinished(() => device.destroy());
  const [worker, problem] = [new GpuRenderWorker(), e1Baseline()];
  const run = worker.load({ problem, integrator: "euler", steps: 600, seed: 0 });
  const kernels = await particleCompiler(device)(run);
  const positionsAtCost = async (stepCost) => {
    const cloud = new GpuCloud(device);
    cloud.reset({ ...run, stepCost }, 200, kernels);
    cloud.loadChunk(worker.chunkWith(0));
    if (move === "leap") cloud.leap(worker.longSteps(300, 4), await cloud.compileLeap());
    else cloud.advance(0, 300);
    cloud.show(worker.frameData(frameOf(problem, 0.5005, { particles: 200 }), 1e4).rows);
    return cloud.readPositions();
  };
  const whole = await positionsAtCost(1);
  expect(new Set(whole).size).toBe(400);
  // A few steps to a dispatch, and then less than one step of all the particles.
  for (const cost of [2 ** 17, 2 ** 23]) expect(await positionsAtCost(cost)).toEqual(whole);
});
