import { computePipeline, wgslOf } from "../../gpu/link.ts";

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

/** `format` is that of the textures that will be drawn into. */
export async function compilePicturePipelines(device: GPUDevice, format: GPUTextureFormat): Promise<PicturePipelines> {
  const codeOf = (...names: string[]): string => ["structs", ...names].map((name) => wgslOf(`${name}.wgsl`)).join("\n");
  const render = (label: string, code: string, blend?: GPUBlendState): Promise<GPURenderPipeline> => {
    const module = device.createShaderModule({ label, code });
    const fragment = { module, targets: [{ format, blend }] };
    return device.createRenderPipelineAsync({ label, layout: "auto", vertex: { module }, fragment });
  };

  const [grid, route, tints, points, contours] = await Promise.all([
    computePipeline(device, codeOf("softmax", "ranking", "grid"), "fill_grid"),
    computePipeline(device, codeOf("ranking", "route"), "fill_route"),
    render("tints", codeOf("cover", "draw-tints")),
    render("points", codeOf("draw-points"), { color: OVER, alpha: OVER }),
    render("contours", codeOf("cover", "draw-contours"), { color: OVER, alpha: OVER }),
  ]);
  const bilinear = device.createSampler({ magFilter: "linear", minFilter: "linear" });
  return { format, bilinear, grid, route, tints, points, contours };
}
