import { expect, onTestFinished, test } from "vitest";
import { requestDevice } from "../gpu/device.ts";
import { solveBridge } from "../math/bridge/bridge.ts";
import { euler } from "../math/integrators/euler.ts";
import { StepTable } from "../math/particles/step-table.ts";
import { e1Baseline } from "../problem/presets/e1.ts";
import { compileSteps, GpuCloud } from "./gpu-cloud.ts";
import { gpuChunkOf, gpuLongStepsOf, gpuPlanOf } from "./gpu-table.ts";

test.each(["advance", "take_long_steps"])(
  "%s gives the same bits when it is cut into many dispatches",
  async (move) => {
    const { device } = await requestDevice();
    onTestFinished(() => device.destroy());
    const table = new StepTable(solveBridge(e1Baseline()), euler, 600);
    const plan = gpuPlanOf(table, 0);
    const positionsAtCost = async (stepCost) => {
      const cloud = new GpuCloud(device);
      cloud.reset({ ...plan, stepCost }, await compileSteps(device, plan, "advance"), 200);
      cloud.loadChunk(gpuChunkOf(table.chunkWith(0)));
      if (move === "advance") cloud.advance(0, 300);
      else cloud.takeLongSteps(gpuLongStepsOf(table, 300, 4), await compileSteps(device, plan, move));
      cloud.look(gpuChunkOf(table.partialStep(0.5005)));
      return cloud.readPositions();
    };
    const whole = await positionsAtCost(1);
    expect(new Set(whole).size).toBe(400);
    // The first cost allows only a few steps per dispatch. The second is so high that even one step is split among
    // dispatches.
    for (const cost of [2 ** 17, 2 ** 23]) expect(await positionsAtCost(cost)).toEqual(whole);
  },
);
