import { afterAll, afterEach, beforeAll, expect, onTestFinished } from "vitest";
import { openGpuBackend } from "../../src/gpu/gpu-backend.ts";
import { cpuBackend } from "../../src/render/cpu/cpu-backend.ts";
import { Renderer } from "../../src/render/renderer.ts";

/** A missing adapter fails every test of the file, and a validation error or a lost device the test that met it. */
export function useRenderers() {
  const failures = [];
  const backends = { cpu: cpuBackend };
  beforeAll(async () => {
    backends.gpu = await openGpuBackend((reason) => failures.push(reason));
  });
  afterEach(() => expect(failures).toEqual([]));
  afterAll(() => backends.gpu?.dispose());
  return (kind = "gpu") => {
    const renderer = new Renderer(backends[kind]);
    onTestFinished(() => renderer.dispose());
    return renderer;
  };
}
