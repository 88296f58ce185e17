import { WorkerHandle } from "../../workers/worker-handle.ts";
import type { Backend } from "../backend.ts";
import { cpuBackendOn } from "./cpu-engine.ts";

export const cpuBackend = cpuBackendOn(
  () => new WorkerHandle(new Worker(new URL("./cpu.worker.ts", import.meta.url), { type: "module" })),
);

/** Stands in for either back end while its paths take long. Its particles are draws from the exact marginal. */
export const drawsBackend: Backend = {
  ...cpuBackendOn(
    () => new WorkerHandle(new Worker(new URL("./draws.worker.ts", import.meta.url), { type: "module" })),
  ),
  maxParticles: () => cpuBackend.defaultParticles,
};
