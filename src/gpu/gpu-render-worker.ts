import { transfer } from "comlink";
import type { Frame } from "../render/frame.ts";
import type { Annotations } from "../render/worker/annotations.ts";
import { RenderWorker } from "../render/worker/render-worker.ts";
import type { RouteTerms } from "../render/worker/route-terms.ts";
import type { GpuChunk, GpuLongSteps } from "./gpu-cloud.ts";
import { packFrameData, packRoute, type PackedFrameData } from "./pack.ts";

/** Turns the step table and each frame's data into the bytes that the shaders read, in the renderer's worker. */
export class GpuRenderWorker extends RenderWorker {
  private sentRoute?: RouteTerms;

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

  frameData(frame: Frame, gridBudget: number): PackedFrameData & { annotations: Annotations } {
    const { frameData, route, annotations } = this.prepare(frame, gridBudget);
    const newRoute = route && route !== this.sentRoute ? packRoute(route, frame) : undefined;
    this.sentRoute = route;
    return { ...packFrameData(this.loaded.particleTable, frame, frameData), newRoute, annotations };
  }
}
