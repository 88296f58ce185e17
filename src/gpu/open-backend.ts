import { messageOf } from "../problem/input-error.ts";
import type { Backend } from "./backend.ts";
import { cpuBackend } from "./cpu/cpu-backend.ts";
import { openGpuBackend } from "./webgpu/gpu-backend.ts";

export interface BackendChoice {
  readonly backend: Backend;
  /** Why it is not the GPU. */
  readonly reason?: string;
}

/** The GPU if it can be had, and otherwise the CPU. `onFailure` hears if the GPU stops working later. */
export async function openBackend(onFailure: (reason: string) => void): Promise<BackendChoice> {
  try {
    return { backend: await openGpuBackend(onFailure) };
  } catch (error) {
    return { backend: cpuBackend, reason: messageOf(error) };
  }
}
