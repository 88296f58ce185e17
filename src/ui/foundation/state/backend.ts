import { create } from "zustand";
import { messageOf } from "../../../problem/input-error.ts";
import type { Backend } from "../../../render/backend.ts";
import { cpuBackend } from "../../../render/cpu/cpu-backend.ts";
import { openGpuBackend } from "../../../render/gpu/gpu-backend.ts";
import { dismiss, notify } from "./notices.ts";

interface BackendState {
  readonly backend: Backend | null;
  /** Why the lab is running on the CPU instead of the GPU. */
  readonly reason?: string;
  /** Whether asking for the GPU again may help: the browser has WebGPU, and no request is under way. */
  readonly recoverable: boolean;
}

export const useBackend = create<BackendState>(() => ({ backend: null, recoverable: false }));

export async function startBackend(): Promise<void> {
  useBackend.setState({ recoverable: false });
  const { backend, reason } = await openBackend(fallBackToCpu);
  if (backend !== cpuBackend) dismiss("backend");
  useBackend.setState({ backend, reason, recoverable: backend === cpuBackend && Boolean(navigator.gpu) });
}

export function fallBackToCpu(reason: string): void {
  const { backend } = useBackend.getState();
  if (backend === cpuBackend) return;
  useBackend.setState({ backend: cpuBackend, reason, recoverable: true });
  backend?.dispose();
  notify({
    topic: "backend",
    kind: "info",
    title: reason,
    lines: ["The lab now runs on the CPU. Your work is intact."],
  });
}

export interface BackendChoice {
  readonly backend: Backend;
  /** Why the GPU could not be used. */
  readonly reason?: string;
}

/** Opens the GPU back end if possible, and otherwise the CPU back end. `onFailure` is called if the GPU fails later. */
export async function openBackend(onFailure: (reason: string) => void): Promise<BackendChoice> {
  try {
    return { backend: await openGpuBackend(onFailure) };
  } catch (error) {
    return { backend: cpuBackend, reason: messageOf(error) };
  }
}
