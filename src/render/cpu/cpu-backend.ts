import { WorkerHandle } from "../../workers/worker-handle.ts";
import type { Backend } from "../backend.ts";
import { cpuBackendOn } from "./cpu-engine.ts";

export const cpuBackend = cpuBackendOn(
  () => new WorkerHandle(new Worker(new URL("./cpu.worker.ts", import.meta.url), { type: "module" })),
);

/**
 * A temporary substitute for the GPU or CPU back end while simulating the paths takes a long time. It shows samples of
 * the exact marginal instead of simulated particles.
 */
export const drawsBackend: Backend = {
  ...cpuBackendOn(
    () => new WorkerHandle(new Worker(new URL("./draws.worker.ts", import.meta.url), { type: "module" })),
  ),
  maxParticles: () => cpuBackend.defaultParticles,
};
