import { onTestFinished, vi } from "vitest";
import { openGpuBackend } from "../../src/render/gpu/gpu-backend.ts";
import { Renderer } from "../../src/render/renderer.ts";

/**
 * A hardware GPU that computes nothing. It counts what it is asked to do, and `report` decides when it says that work is
 * done. A read-back never ends. The clock stands still, except that `report` may move it on.
 */
export async function mockGpu(report = () => {}) {
  const clock = { now: 0 };
  vi.spyOn(performance, "now").mockImplementation(() => clock.now);
  const seen = { threads: [], uploaded: 0, readBacks: 0, waits: 0 };
  const nothing = () => {};
  const pass = {
    ...{ setPipeline: nothing, setBindGroup: nothing, setScissorRect: nothing, draw: nothing, end: nothing },
    dispatchWorkgroups: (x, y) => y === 1 && seen.threads.push(64 * x),
  };
  const pipeline = async () => ({ getBindGroupLayout: nothing });
  const texture = ({ size: [width, height] }) => ({ width, height, createView: nothing, destroy: nothing });
  const device = {
    limits: { maxStorageBufferBindingSize: 2 ** 27, maxBufferSize: 2 ** 28 },
    lost: new Promise(nothing),
    queue: {
      submit: nothing,
      writeBuffer: (_, __, data) => (seen.uploaded += data.byteLength),
      onSubmittedWorkDone: async () => report(seen.waits++, clock),
    },
    createBuffer: ({ size }) => ({ size, destroy: nothing, mapAsync: () => (seen.readBacks++, new Promise(nothing)) }),
    createTexture: texture,
    createCommandEncoder: () => ({
      ...{ beginComputePass: () => pass, beginRenderPass: () => pass, copyBufferToBuffer: nothing, finish: nothing },
    }),
    ...{ createComputePipelineAsync: pipeline, createRenderPipelineAsync: pipeline },
    ...{ createShaderModule: () => ({}), createSampler: () => ({}), createBindGroup: nothing },
    ...{ addEventListener: nothing, destroy: nothing },
  };
  vi.spyOn(navigator.gpu, "requestAdapter").mockResolvedValue({
    limits: device.limits,
    requestDevice: async () => device,
  });
  const backend = await openGpuBackend(nothing);
  const renderer = new Renderer(backend);
  onTestFinished(() => {
    renderer.dispose();
    vi.restoreAllMocks();
  });
  return { backend, device, renderer, seen };
}
