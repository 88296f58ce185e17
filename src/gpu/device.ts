/**
 * How long to wait for the graphics driver. Some drivers never answer, and falling back to the CPU is better than
 * waiting for ever.
 */
const TIMEOUT_MILLISECONDS = 8000;

export function within<Value>(request: Promise<Value>): Promise<Value> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new Error("The graphics driver did not answer.")), TIMEOUT_MILLISECONDS);
    request.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

/** The delay before asking for an adapter again. A browser may offer none while its GPU process is starting. */
const SECOND_TRY_MILLISECONDS = 100;

/**
 * Whether the GPU device is emulated on the CPU. Older browsers give no `adapterInfo`, and their devices count as
 * hardware.
 */
export function isSoftware({ adapterInfo }: GPUDevice): boolean {
  const { isFallbackAdapter = false, architecture, description, device } = adapterInfo ?? {};
  return (
    isFallbackAdapter || /swiftshader|llvmpipe|warp|basic render/i.test(`${architecture} ${description} ${device}`)
  );
}

export const SOFTWARE_NOTE = "The GPU is a software adapter, which runs on the processor, so the CPU may be faster.";

/** The most powerful adapter, or null if there is none even at a second try. */
export async function requestAdapter(gpu: GPU): Promise<GPUAdapter | null> {
  const ask = (): Promise<GPUAdapter | null> => within(gpu.requestAdapter({ powerPreference: "high-performance" }));
  return (await ask()) ?? new Promise((resolve) => setTimeout(resolve, SECOND_TRY_MILLISECONDS)).then(ask);
}

/**
 * Requests a device with the adapter's largest buffer sizes. WebGPU's default limits would be enough to run, but larger
 * buffers hold more particles and longer rows of the step table.
 */
export function deviceOf(adapter: GPUAdapter): Promise<GPUDevice> {
  const { maxBufferSize, maxStorageBufferBindingSize } = adapter.limits;
  return within(adapter.requestDevice({ requiredLimits: { maxBufferSize, maxStorageBufferBindingSize } }));
}

/**
 * The size in bytes of the largest storage buffer. It is rounded down to a power of two, because `Storage` allocates
 * powers of two.
 */
export const largestBuffer = ({ limits }: GPUDevice): number =>
  2 ** Math.floor(Math.log2(Math.min(limits.maxBufferSize, limits.maxStorageBufferBindingSize)));

/** Requests a GPU device from the browser. If there is none, it throws an error that gives the reason. */
export async function requestDevice(): Promise<{ device: GPUDevice; software: boolean }> {
  if (!navigator.gpu) {
    throw new Error(isSecureContext ? "This browser has no WebGPU." : "WebGPU needs https or localhost.");
  }
  const adapter = await requestAdapter(navigator.gpu);
  if (!adapter) throw new Error("The browser offers no WebGPU adapter.");
  const device = await deviceOf(adapter);
  return { device, software: isSoftware(device) };
}
