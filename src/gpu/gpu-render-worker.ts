import { transfer } from "comlink";
import type { Drawn } from "../render/backend.ts";
import type { Frame, Run } from "../render/frame.ts";
import { RenderWorker, type Prepared } from "../render/worker/render-worker.ts";
import type { GpuChunk, GpuLongSteps, GpuRunInfo } from "./gpu-cloud.ts";
import { packFrameData, packRoute, type PackedFrameData } from "./pack.ts";

/** Turns the step table and each frame's data into the bytes that the shaders read, in the renderer's worker. */
export class GpuRenderWorker extends RenderWorker {
  private sent?: Prepared;

  override load(run: Run): GpuRunInfo {
    const [info, { endpoints }] = [super.load(run), this.loaded.table];
    const data = new Float32Array(endpoints.data);
    return transfer({ ...info, endpoints: { ...endpoints, data } }, [data.buffer]);
  }

  chunkWith(step: number): GpuChunk {
    const chunk = this.loaded.particleTable.chunkWith(step);
    const data = new Float32Array(chunk.data);
    return transfer({ ...chunk, data }, [data.buffer]);
  }

  longSteps(goal: number, stride: number): GpuLongSteps {
    const { particleTable } = this.loaded;
    const { ends, data: rows } = particleTable.longSteps(goal, stride);
    const { lane } = particleTable.shape.sizes;
    const data = new Float32Array(rows.length + lane * ends.length);
    data.set(rows);
    ends.forEach((step, n) => (data[rows.length + lane * n] = step));
    return transfer({ ends, data, endsAt: rows.length }, [data.buffer]);
  }

  frameData(frame: Frame, gridBudget: number): PackedFrameData & Drawn {
    const { sent } = this;
    const { frameData, route, arrows, annotations } = (this.sent = this.prepare(frame, gridBudget));
    const newRoute = route && route !== sent?.route ? packRoute(route, frame) : undefined;
    const packed = packFrameData(this.loaded.particleTable, frame, frameData, sent?.frameData);
    return { ...packed, newRoute, arrows, annotations };
  }
}
