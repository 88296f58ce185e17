/** Some drivers never answer, and an endless spinner is worse than a slower back end. */
const TIMEOUT_MILLISECONDS = 8000;

export function within<Value>(request: Promise<Value>): Promise<Value> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new Error("The graphics driver did not answer.")), TIMEOUT_MILLISECONDS);
    request.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

/** Asks only for WebGPU's default limits and features, so that what works here works on any adapter. */
export async function requestDevice(): Promise<{ device: GPUDevice; software: boolean }> {
  if (!navigator.gpu) {
    throw new Error(isSecureContext ? "This browser has no WebGPU." : "WebGPU needs https or localhost.");
  }
  const adapter = await within(navigator.gpu.requestAdapter({ powerPreference: "high-performance" }));
  if (!adapter) throw new Error("The browser offers no WebGPU adapter.");
  const { isFallbackAdapter, architecture, description } = adapter.info ?? {};
  const software = isFallbackAdapter || /swiftshader|llvmpipe|warp/i.test(`${architecture} ${description}`);
  return { device: await within(adapter.requestDevice()), software };
}
