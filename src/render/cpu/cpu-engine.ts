import { transfer } from "comlink";
import { LIMITS } from "../../problem/limits.ts";
import { CPU_SPEED } from "../../simulation/speed.ts";
import type { WorkerHandle } from "../../workers/worker-handle.ts";
import { showRaster, type Backend, type Engine, type Raster } from "../backend.ts";
import type { CpuRenderWorker } from "./cpu-render-worker.ts";

export type CpuThread = Pick<WorkerHandle<CpuRenderWorker>, "call" | "terminate">;

/** Float64 coordinates that one cloud may hold: 256 MB. */
const MAX_COORDINATES = 2 ** 25;

/**
 * A back end that does all its work on a thread, which `start` creates for each renderer. The page only puts the
 * finished pixels on the canvas.
 */
export const cpuBackendOn = (start: () => CpuThread): Backend => ({
  kind: "cpu",
  defaultParticles: 4096,
  speed: CPU_SPEED,
  maxParticles: ({ shape, memory }) =>
    Math.min(LIMITS.particles, Math.floor(MAX_COORDINATES / ((1 + memory) * shape.sizes.dimension))),
  dispose: () => undefined,
  createEngine: (_, canvas) => engineOn(start(), canvas),
});

function engineOn(worker: CpuThread, canvas?: HTMLCanvasElement): Engine {
  let shownTime = 0;
  let tallies: Uint32Array = new Uint32Array();
  let kept: Raster | undefined;
  let spare: ArrayBuffer | undefined;
  let shifted: Promise<void> | undefined;
  return {
    load(run) {
      shifted = undefined;
      return worker.call((remote) => remote.load(run));
    },
    // The worker handles messages in order, so there is no need to wait for a shift, a reset or long steps. If one of
    // them fails, the next `draw` reports the failure.
    async shiftGuides(run) {
      shifted = worker.call((remote) => remote.shiftGuides(run));
      shifted.catch(() => undefined);
    },
    reset: async (_, count) => void worker.call((remote) => remote.reset(count)).catch(() => undefined),
    advance: async (from, to) => ({ milliseconds: worker.call((remote) => remote.advance(from, to)) }),
    takeLongSteps: async (to, stride) =>
      void worker.call((remote) => remote.takeLongSteps(to, stride)).catch(() => undefined),
    async draw(frame) {
      const handedBack = spare && transfer(spare, [spare]);
      const answers = Promise.all([worker.call((remote) => remote.draw(frame, handedBack)), shifted]);
      spare = shifted = undefined;
      const [{ width, height, pixels, ...drawn }] = await answers;
      shownTime = frame.time;
      tallies = drawn.tallies;
      if (canvas) {
        showRaster(canvas, { width, height, pixels });
        spare = pixels.buffer;
      } else kept = { width, height, pixels };
      return drawn;
    },
    readPixels: async () => kept,
    readPositions: (most) => worker.call((remote) => remote.positions(shownTime, most)),
    readTallies: async () => tallies,
    dispose: () => worker.terminate(),
  };
}
