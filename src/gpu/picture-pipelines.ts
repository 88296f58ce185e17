import drawDensity from "../wgsl/draw-density.wgsl?raw";
import drawPoints from "../wgsl/draw-points.wgsl?raw";
import fields from "../wgsl/fields.wgsl?raw";
import softmax from "../wgsl/softmax.wgsl?raw";
import structs from "../wgsl/structs.wgsl?raw";

export interface PicturePipelines {
  readonly format: GPUTextureFormat;
  readonly grid: GPUComputePipeline;
  readonly arrows: GPUComputePipeline;
  readonly density: GPURenderPipeline;
  readonly points: GPURenderPipeline;
}

const OVER: GPUBlendComponent = { srcFactor: "one", dstFactor: "one-minus-src-alpha" };

export async function compilePicturePipelines(device: GPUDevice): Promise<PicturePipelines> {
  const format = navigator.gpu.getPreferredCanvasFormat();
  const moduleOf = (label: string, ...parts: string[]): GPUShaderModule =>
    device.createShaderModule({ label, code: [structs, ...parts].join("\n") });
  const fieldModule = moduleOf("fields", softmax, fields);
  const compute = (entryPoint: string): Promise<GPUComputePipeline> =>
    device.createComputePipelineAsync({
      label: entryPoint,
      layout: "auto",
      compute: { module: fieldModule, entryPoint },
    });
  const render = (module: GPUShaderModule, blend?: GPUBlendState): Promise<GPURenderPipeline> =>
    device.createRenderPipelineAsync({
      label: module.label,
      layout: "auto",
      vertex: { module },
      fragment: { module, targets: [{ format, blend }] },
    });

  const [grid, arrows, density, points] = await Promise.all([
    compute("fill_grid"),
    compute("fill_arrows"),
    render(moduleOf("density", drawDensity)),
    render(moduleOf("points", drawPoints), { color: OVER, alpha: OVER }),
  ]);
  return { format, grid, arrows, density, points };
}
