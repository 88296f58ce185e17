import { transfer } from "comlink";
import { gpuChunkOf, gpuLongStepsOf, gpuPlanOf, type GpuChunk, type GpuLongSteps } from "../../simulation/gpu-table.ts";
import type { Drawn } from "../backend.ts";
import type { Frame, Run } from "../frame.ts";
import { RenderWorker, type Prepared } from "../worker/render-worker.ts";
import { SPRITE_RECORDS } from "../worker/sprite-table.ts";
import type { GpuRunInfo } from "./gpu-sprites.ts";
import { packFrameData, packRoute, type PackedFrameData } from "./pack.ts";

/** Turns the step table and each frame's data into the bytes that the shaders read, in the renderer's worker. */
export class GpuRenderWorker extends RenderWorker {
  private sent?: Prepared;

  override load(run: Run): GpuRunInfo {
    const info = super.load(run);
    const { table } = this.loaded;
    const plan = gpuPlanOf(table, run.seed);
    const records = SPRITE_RECORDS.map((record) => record.layoutFor(table.shape.sizes));
    const spriteProgram = { records, parts: { shares: table.process.shares.shader } };
    return transfer({ ...info, ...plan, spriteProgram }, [plan.endpoints.data.buffer]);
  }

  chunkWith(step: number): GpuChunk {
    const chunk = gpuChunkOf(this.loaded.particleTable.chunkWith(step));
    return transfer(chunk, [chunk.data.buffer]);
  }

  longSteps(goal: number, stride: number): GpuLongSteps {
    const steps = gpuLongStepsOf(this.loaded.particleTable, goal, stride);
    return transfer(steps, [steps.data.buffer]);
  }

  frameData(frame: Frame, gridBudget: number): PackedFrameData & Drawn {
    const { sent } = this;
    const { frameData, route, arrows, annotations } = (this.sent = this.prepare(frame, gridBudget));
    const newRoute = route && route !== sent?.route ? packRoute(route, frame) : undefined;
    const packed = packFrameData(this.loaded.particleTable, frame, frameData, sent?.frameData);
    return { ...packed, newRoute, arrows, annotations };
  }
}
