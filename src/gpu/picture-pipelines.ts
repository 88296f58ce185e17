import cover from "../wgsl/cover.wgsl?raw";
import drawContours from "../wgsl/draw-contours.wgsl?raw";
import drawPoints from "../wgsl/draw-points.wgsl?raw";
import drawTints from "../wgsl/draw-tints.wgsl?raw";
import fields from "../wgsl/fields.wgsl?raw";
import ranking from "../wgsl/ranking.wgsl?raw";
import fillRoute from "../wgsl/route.wgsl?raw";
import softmax from "../wgsl/softmax.wgsl?raw";
import structs from "../wgsl/structs.wgsl?raw";

export interface PicturePipelines {
  readonly format: GPUTextureFormat;
  readonly bilinear: GPUSampler;
  readonly grid: GPUComputePipeline;
  readonly route: GPUComputePipeline;
  readonly tints: GPURenderPipeline;
  readonly contours: GPURenderPipeline;
  readonly points: GPURenderPipeline;
}

const OVER: GPUBlendComponent = { srcFactor: "one", dstFactor: "one-minus-src-alpha" };

export async function compilePicturePipelines(device: GPUDevice): Promise<PicturePipelines> {
  const format = navigator.gpu.getPreferredCanvasFormat();
  const moduleOf = (label: string, ...parts: string[]): GPUShaderModule =>
    device.createShaderModule({ label, code: [structs, ...parts].join("\n") });
  const compute = (module: GPUShaderModule, entryPoint: string): Promise<GPUComputePipeline> =>
    device.createComputePipelineAsync({
      label: entryPoint,
      layout: "auto",
      compute: { module, entryPoint },
    });
  const render = (module: GPUShaderModule, blend?: GPUBlendState): Promise<GPURenderPipeline> =>
    device.createRenderPipelineAsync({
      label: module.label,
      layout: "auto",
      vertex: { module },
      fragment: { module, targets: [{ format, blend }] },
    });

  const [grid, route, tints, points, contours] = await Promise.all([
    compute(moduleOf("fields", softmax, ranking, fields), "fill_grid"),
    compute(moduleOf("route", ranking, fillRoute), "fill_route"),
    render(moduleOf("tints", cover, drawTints)),
    render(moduleOf("points", drawPoints), { color: OVER, alpha: OVER }),
    render(moduleOf("contours", cover, drawContours), { color: OVER, alpha: OVER }),
  ]);
  const bilinear = device.createSampler({ magFilter: "linear", minFilter: "linear" });
  return { format, bilinear, grid, route, tints, points, contours };
}
