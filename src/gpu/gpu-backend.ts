import { sizesFor } from "../math/particles/table-layout.ts";
import { LIMITS } from "../problem/limits.ts";
import type { Backend } from "../render/backend.ts";
import { requestDevice, within } from "./device.ts";
import { createGpuEngine, type Gpu } from "./gpu-engine.ts";
import { Pacing } from "./pacing.ts";
import { particleCompiler } from "./particle-kernels.ts";
import { compilePicturePipelines } from "./picture-pipelines.ts";

/** First guesses. A GPU's latency hides its speed on small work, so it is taken to be fast until it proves slow. */
const HARDWARE = { kind: "gpu", particles: 16_384, gridBudget: 5e7, costPerMillisecond: 5e7, latency: 30 } as const;
const SOFTWARE = {
  kind: "software-gpu",
  particles: 4096,
  gridBudget: 1e6,
  costPerMillisecond: 8e5,
  latency: 60,
} as const;

/** Throws, with the reason, if there is no usable device. `onFailure` hears once if the device fails later. */
export async function openGpuBackend(onFailure: (reason: string) => void): Promise<Backend> {
  const { device, software } = await requestDevice();
  const { kind, particles, gridBudget, costPerMillisecond, latency } = software ? SOFTWARE : HARDWARE;
  const pacing = new Pacing(device.queue);
  const [pipelines] = await Promise.all([compilePicturePipelines(device), within(pacing.start())]);
  const gpu: Gpu = { device, pipelines, compileParticles: particleCompiler(device), gridBudget, pacing, working: true };

  const fail = (reason: string): void => {
    if (gpu.working) onFailure(reason);
    gpu.working = false;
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
    kind,
    defaultParticles: particles,
    speed: {
      costPerMillisecond,
      get latency() {
        return latency + pacing.latency;
      },
    },
    maxParticles: (dimension) =>
      Math.min(
        LIMITS.particles,
        Math.floor(device.limits.maxStorageBufferBindingSize / (4 * sizesFor(dimension).vector)),
      ),
    createEngine: (canvas) => createGpuEngine(gpu, canvas),
    dispose() {
      gpu.working = false;
      device.destroy();
    },
  };
}
