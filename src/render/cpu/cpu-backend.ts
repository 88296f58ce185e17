import { transfer } from "comlink";
import { LIMITS } from "../../problem/limits.ts";
import { resizeCanvas, type Backend } from "../backend.ts";

/** Float64 coordinates that one cloud may hold: 256 MB. */
const MAX_COORDINATES = 2 ** 25;

/** Does everything in the painter's worker; the page only puts the finished pixels on the canvas. */
export const cpuBackend: Backend = {
  kind: "cpu",
  defaultParticles: 4096,
  speed: { costPerMillisecond: 6e5, latency: 1 },
  maxParticles: (dimension) => Math.min(LIMITS.particles, Math.floor(MAX_COORDINATES / dimension)),
  dispose: () => undefined,

  createEngine(worker, canvas) {
    let shownTime = 0;
    let spare: ArrayBuffer | undefined;
    return {
      // Messages arrive in order, so nothing need wait for this one; if the worker has failed, the next says so.
      reset: async (_, count) => void worker.call((studio) => studio.resetCloud(count)).catch(() => undefined),
      advance: async (from, to) => ({ milliseconds: worker.call((studio) => studio.advanceCloud(from, to)) }),
      async draw(frame, onDrawn) {
        const handedBack = spare && transfer(spare, [spare]);
        spare = undefined;
        const { width, height, pixels, ...drawn } = await worker.call((studio) => studio.drawOnCpu(frame, handedBack));
        resizeCanvas(canvas, width, height);
        canvas.getContext("2d", { alpha: false })?.putImageData(new ImageData(pixels, width, height), 0, 0);
        shownTime = frame.time;
        spare = pixels.buffer;
        onDrawn?.();
        return drawn;
      },
      readPositions: () => worker.call((studio) => studio.positions(shownTime)),
      dispose: () => undefined,
    };
  },
};
