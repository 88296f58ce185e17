import type { Pacing } from "../../gpu/pacing.ts";
import { compileSteps, GpuCloud } from "../../simulation/gpu-cloud.ts";
import type { Speed } from "../../simulation/speed.ts";
import { WorkerHandle } from "../../workers/worker-handle.ts";
import type { Engine } from "../backend.ts";
import { canvasSize, densityStyleOf, gridLattice } from "../style.ts";
import { GpuFields } from "./gpu-fields.ts";
import { GpuPainter } from "./gpu-painter.ts";
import type { GpuRenderWorker } from "./gpu-render-worker.ts";
import { compileSprites, GpuSprites, type GpuRunInfo } from "./gpu-sprites.ts";
import type { SpriteRows } from "./pack.ts";
import type { PicturePipelines } from "./picture-pipelines.ts";
import { canvasTarget, textureTarget } from "./targets.ts";

/** What the engines of one device share. */
export interface Gpu {
  readonly device: GPUDevice;
  readonly pipelines: PicturePipelines;
  /** The most evaluations that one picture may take, counted as grid points times Gaussian terms. */
  readonly gridBudget: number;
  readonly pacing: Pacing;
  working: boolean;
}

export function createGpuEngine(gpu: Gpu, speed: Speed, canvas?: HTMLCanvasElement): Engine<GpuRunInfo> {
  const { device, pipelines, pacing } = gpu;
  const target = canvas ? canvasTarget(device, pipelines.format, canvas) : textureTarget(device, pipelines.format);
  const painter = new GpuPainter(device, pipelines);
  const cloud = new GpuCloud(device, speed);
  const sprites = new GpuSprites(device, speed);
  const fields = new GpuFields(device, pipelines);
  const worker = new WorkerHandle<GpuRenderWorker>(
    new Worker(new URL("./gpu.worker.ts", import.meta.url), { type: "module" }),
  );
  let disposed = false;
  let fillSprites: ((rows: SpriteRows) => void) | undefined;

  /**
   * Rejects if the renderer was closed or the GPU failed while `pending` was awaited. A lost device silently accepts
   * commands and does nothing, so every wait needs this check.
   */
  const checked = <Value>(pending: Promise<Value>): Promise<Value> =>
    pending.finally(() => {
      if (disposed) throw new DOMException("The renderer was closed.", "AbortError");
      if (!gpu.working) throw new Error("The GPU stopped working. Try again, and the lab will use the CPU.");
    });
  /**
   * Waits until the GPU has room for another picture. The worker may prepare the next picture meanwhile, but pictures
   * never pile up.
   */
  const waitForGpu = (): Promise<void> => checked(pacing.waitForCapacity());

  return {
    load: (run) => worker.call((remote) => remote.load(run)),
    shiftGuides: (run) => worker.call((remote) => remote.shiftGuides(run)),
    async reset(run, count) {
      const compiling = Promise.all([compileSteps(device, run, "advance"), compileSprites(device, run)]);
      const [stepping, colouring] = await checked(compiling);
      cloud.reset(run, stepping, count);
      fillSprites = (rows) => {
        cloud.look(rows.partialStep);
        sprites.fill(cloud, rows, colouring, run.showCost);
      };
    },
    async advance(from, to) {
      if (!cloud.holds(from)) cloud.loadChunk(await worker.call((remote) => remote.chunkWith(from)));
      await waitForGpu();
      const began = performance.now();
      cloud.advance(from, to);
      return { milliseconds: checked(pacing.finished()).then(() => performance.now() - began) };
    },
    async takeLongSteps(to, stride) {
      const steps = await worker.call((remote) => remote.longSteps(to, stride));
      const kernel = await checked(compileSteps(device, cloud.loaded.plan, "take_long_steps"));
      await waitForGpu();
      cloud.takeLongSteps(steps, kernel);
    },
    async draw(frame) {
      const frameData = await worker.call((remote) => remote.frameData(frame, gpu.gridBudget));
      await waitForGpu();
      if (frameData.rows) fillSprites?.(frameData.rows);
      const style = densityStyleOf(frame, frameData);
      fields.fillGrid(gridLattice(frame.viewport, frameData.cell), frameData, style);
      painter.paint(target.textureOf(...canvasSize(frame.viewport)), frame, frameData, fields, sprites.sprites);
      void pacing.finished();
      return { arrows: frameData.arrows, annotations: frameData.annotations };
    },
    readPixels: () => checked(Promise.resolve(target.read?.())),
    readPositions: (most) => checked(cloud.readPositions(most)),
    readTallies: () => checked(sprites.readTallies(cloud)),
    dispose() {
      disposed = true;
      worker.terminate();
      for (const part of [target, painter, cloud, sprites, fields]) part.destroy();
    },
  };
}
