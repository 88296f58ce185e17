import { requestDevice, within } from "../../gpu/device.ts";
import { Pacing } from "../../gpu/pacing.ts";
import { sizeOfStruct } from "../../gpu/struct.ts";
import { LIMITS } from "../../problem/limits.ts";
import { maxParticlesOn } from "../../simulation/gpu-cloud.ts";
import { GPU_SPEED, SOFTWARE_GPU_SPEED } from "../../simulation/speed.ts";
import type { Backend } from "../backend.ts";
import { createGpuEngine, type Gpu } from "./gpu-engine.ts";
import { compilePicturePipelines } from "./picture-pipelines.ts";

const HARDWARE = { kind: "gpu", particles: 16_384, gridBudget: 5e7, speed: GPU_SPEED } as const;
const SOFTWARE = { kind: "software-gpu", particles: 4096, gridBudget: 1e6, speed: SOFTWARE_GPU_SPEED } as const;

/**
 * Opens the GPU back end, or throws an error that says why there is no usable device. `onFailure` is called once if the
 * device fails later.
 */
export async function openGpuBackend(onFailure: (reason: string) => void): Promise<Backend> {
  const { device, software } = await requestDevice();
  const { kind, particles, gridBudget, speed } = software ? SOFTWARE : HARDWARE;
  const pacing = new Pacing(device.queue);
  const format = navigator.gpu.getPreferredCanvasFormat();
  const [pipelines] = await Promise.all([compilePicturePipelines(device, format), within(pacing.start())]);
  const gpu: Gpu = { device, pipelines, gridBudget, pacing, working: true };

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
      costPerMillisecond: speed.costPerMillisecond,
      get latency() {
        return speed.latency + pacing.latency;
      },
    },
    maxParticles: (plan) => Math.min(LIMITS.particles, maxParticlesOn(device, plan, sizeOfStruct("Sprite"))),
    createEngine: (measured, canvas) => createGpuEngine(gpu, measured, canvas),
    dispose() {
      gpu.working = false;
      device.destroy();
    },
  };
}
