/** A WebGPU device in Node, through Dawn. Its package, `webgpu`, is large, so users install it only if they need it. */

import { deviceOf, isSoftware, requestAdapter, SOFTWARE_NOTE } from "../gpu/device.ts";
import { messageOf } from "../problem/input-error.ts";

/** This variable keeps Dawn alive: Dawn closes its devices when the object is garbage-collected. */
let gpu: GPU | undefined;

async function loadDawn(): Promise<GPU> {
  try {
    return (await import("webgpu")).create([]);
  } catch (cause) {
    const isAbsent = (cause as NodeJS.ErrnoException).code === "ERR_MODULE_NOT_FOUND";
    const fault = isAbsent
      ? 'needs the npm package webgpu, which is not installed. Run "npm install webgpu" where Bridge Lab is installed, with -g if it is global'
      : `cannot load the npm package webgpu (${messageOf(cause)}). Install it again`;
    throw new Error(`--device gpu ${fault}, or use --device cpu.`, { cause });
  }
}

/** Calls `work` with a device and a note that names the adapter, and destroys the device afterwards. */
export async function withDawnDevice(work: (device: GPUDevice, note: string) => Promise<void>): Promise<void> {
  gpu ??= await loadDawn();
  const adapter = await requestAdapter(gpu);
  if (!adapter) {
    const remedy =
      process.platform === "linux"
        ? 'install its Vulkan driver and the Vulkan loader (libvulkan1), and check that "vulkaninfo --summary" lists it'
        : "install its driver";
    throw new Error(`No usable GPU was found. If this computer has one, ${remedy}. Otherwise use --device cpu.`);
  }
  const device = await deviceOf(adapter);
  const name = [adapter.info.device.replace(/-$/, ""), adapter.info.description].filter(Boolean).join(", ");
  const caution = isSoftware(device) ? ` ${SOFTWARE_NOTE}` : "";
  await work(device, `The GPU adapter is ${name || adapter.info.vendor}.${caution}`).finally(() => device.destroy());
}
