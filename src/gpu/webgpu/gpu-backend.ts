import { sizesFor } from "../../math/particles/table-layout.ts";
import { LIMITS } from "../../problem/limits.ts";
import type { Backend } from "../backend.ts";
import { arrowLattice, gridLattice, washOf } from "../look.ts";
import { requestDevice } from "./device.ts";
import { GpuCanvas } from "./gpu-canvas.ts";
import { GpuCloud } from "./gpu-cloud.ts";
import { GpuFields } from "./gpu-fields.ts";
import { particleCompiler } from "./particle-kernels.ts";
import { compilePicturePipelines } from "./picture-pipelines.ts";

/** A GPU's latency hides how fast it is, so it is taken to be fast until it proves slow. */
const HARDWARE = {
  kind: "gpu",
  defaultParticles: 16_384,
  gridBudget: 5e7,
  speed: { costPerMillisecond: 5e7, latency: 30 },
} as const;
const SOFTWARE = {
  kind: "software-gpu",
  defaultParticles: 4096,
  gridBudget: 1e6,
  speed: { costPerMillisecond: 8e5, latency: 60 },
} as const;

/** Throws, with the reason, if there is no usable device. `onFailure` hears once if the device fails later. */
export async function openGpuBackend(onFailure: (reason: string) => void): Promise<Backend> {
  const { device, software } = await requestDevice();
  const { gridBudget, ...profile } = software ? SOFTWARE : HARDWARE;
  const pipelines = await compilePicturePipelines(device);
  const compileParticles = particleCompiler(device);

  let working = true;
  const fail = (reason: string): void => {
    if (working) onFailure(reason);
    working = false;
  };
  void device.lost.then(() => fail("The GPU device was lost."));
  device.addEventListener("uncapturederror", ({ error }) =>
    fail(
      error instanceof GPUOutOfMemoryError
        ? "The GPU ran out of memory."
        : `The GPU refused a command: ${error.message}`,
    ),
  );

  return {
    ...profile,
    maxParticles: (dimension) =>
      Math.min(
        LIMITS.particles,
        Math.floor(device.limits.maxStorageBufferBindingSize / (4 * sizesFor(dimension).vector)),
      ),
    dispose() {
      working = false;
      device.destroy();
    },

    createEngine(worker, canvas) {
      const surface = new GpuCanvas(device, pipelines, canvas);
      const cloud = new GpuCloud(device);
      const fields = new GpuFields(device, pipelines);
      let disposed = false;
      let lastPicture: Promise<unknown> = Promise.resolve();
      /** Work that was waiting when the engine was disposed must not touch its destroyed buffers. */
      const unlessDisposed = async <Value>(pending: Promise<Value>): Promise<Value> => {
        const value = await pending;
        if (disposed) throw new DOMException("The painter was closed.", "AbortError");
        return value;
      };

      return {
        reset: async (run, count) => cloud.reset(run, count, await unlessDisposed(compileParticles(run.shape))),
        async advance(from, to) {
          if (!cloud.holds(from)) cloud.loadPiece(await worker.call((studio) => studio.pieceForGpu(from)));
          await unlessDisposed(lastPicture);
          const began = performance.now();
          cloud.advance(from, to);
          const done = unlessDisposed(device.queue.onSubmittedWorkDone());
          return { milliseconds: done.then(() => performance.now() - began) };
        },
        async draw(frame, onDrawn) {
          const moment = await worker.call((studio) => studio.momentForGpu(frame, gridBudget));
          // The worker prepares one picture while the GPU paints the last, but stale ones never queue up.
          await unlessDisposed(lastPicture);
          if (moment.rows) cloud.show(moment.rows);
          const grid = fields.fillGrid(gridLattice(frame.view, moment.cell), moment);
          surface.paint(frame, washOf(frame, moment.cell, moment.mapped), grid, cloud.sprites.buffer);
          onDrawn();
          const arrows = moment.hasArrows ? await fields.fillArrows(arrowLattice(frame.view), moment) : null;
          // A failed device is reported through `device.lost`.
          lastPicture = device.queue.onSubmittedWorkDone().catch(() => undefined);
          return { arrows, annotations: moment.annotations };
        },
        readPositions: () => cloud.readPositions(),
        dispose() {
          disposed = true;
          for (const part of [surface, cloud, fields]) part.destroy();
        },
      };
    },
  };
}
