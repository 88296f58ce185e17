import type { TableShape } from "../math/particles/step-table.ts";
import type { Engine } from "../render/backend.ts";
import { arrowLattice, gridLattice, washOf } from "../render/style.ts";
import type { Studio } from "../render/worker/render-worker.ts";
import type { WorkerHandle } from "../workers/worker-handle.ts";
import { GpuCanvas } from "./gpu-canvas.ts";
import { GpuCloud } from "./gpu-cloud.ts";
import { GpuFields } from "./gpu-fields.ts";
import type { ParticleKernels } from "./particle-kernels.ts";
import type { PicturePipelines } from "./picture-pipelines.ts";

/** What the engines of one device share. */
export interface Gpu {
  readonly device: GPUDevice;
  readonly pipelines: PicturePipelines;
  readonly compileParticles: (shape: TableShape) => Promise<ParticleKernels>;
  /** Grid points times terms that one picture may evaluate. */
  readonly gridBudget: number;
  /** More than one only where the browser is slow to report that a picture is done. */
  readonly picturesInFlight: number;
  working: boolean;
}

export function createGpuEngine(gpu: Gpu, worker: WorkerHandle<Studio>, canvas: HTMLCanvasElement): Engine {
  const { device, pipelines } = gpu;
  const surface = new GpuCanvas(device, pipelines, canvas);
  const cloud = new GpuCloud(device);
  const fields = new GpuFields(device, pipelines);
  const inFlight: Promise<unknown>[] = [];
  let disposed = false;

  /** A lost device goes on accepting commands and does nothing, so every wait ends with this check. */
  const checked = <Value>(pending: Promise<Value>): Promise<Value> =>
    pending.finally(() => {
      if (disposed) throw new DOMException("The painter was closed.", "AbortError");
      if (!gpu.working) throw new Error("The GPU stopped working. Try again, now on the CPU.");
    });
  /** The worker prepares one picture while the GPU paints the last, but stale ones never queue up. */
  const turn = (): Promise<unknown> =>
    checked(Promise.all(inFlight.splice(0, inFlight.length + 1 - gpu.picturesInFlight)));

  return {
    reset: async (run, count) => cloud.reset(run, count, await checked(gpu.compileParticles(run.shape))),
    async advance(from, to) {
      if (!cloud.holds(from)) cloud.loadPiece(await worker.call((studio) => studio.pieceForGpu(from)));
      await turn();
      const began = performance.now();
      cloud.advance(from, to);
      return { milliseconds: checked(device.queue.onSubmittedWorkDone()).then(() => performance.now() - began) };
    },
    async draw(frame, onDrawn) {
      const moment = await worker.call((studio) => studio.momentForGpu(frame, gpu.gridBudget));
      await turn();
      if (moment.rows) cloud.show(moment.rows);
      const grid = fields.fillGrid(gridLattice(frame.view, moment.cell), moment);
      surface.paint(frame, washOf(frame, moment.cell, moment.mapped), grid, cloud.sprites.buffer);
      onDrawn?.();
      // A failed device is reported through `device.lost`.
      inFlight.push(device.queue.onSubmittedWorkDone().catch(() => undefined));
      // Whoever copied the canvas must learn whether it really held the picture.
      if (onDrawn) await turn();
      const arrows = moment.hasArrows ? await checked(fields.fillArrows(arrowLattice(frame.view), moment)) : null;
      return { arrows, annotations: moment.annotations };
    },
    readPositions: () => checked(cloud.readPositions()),
    dispose() {
      disposed = true;
      for (const part of [surface, cloud, fields]) part.destroy();
    },
  };
}
