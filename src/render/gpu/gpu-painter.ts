import { Bindings, Uniform, type Resource, type Storage } from "../../gpu/buffers.ts";
import { showsParticles, type Frame } from "../frame.ts";
import { pointStylesOf } from "../style.ts";
import type { GpuFields } from "./gpu-fields.ts";
import type { PackedFrameData } from "./pack.ts";
import type { PicturePipelines } from "./picture-pipelines.ts";

/**
 * The most sprites in one render pass. A phone's GPU keeps all vertices of a pass in memory, and some phones lose the
 * device at 180 MB of vertices.
 */
const SPRITES_PER_PASS = 2 ** 18;

/** Paints the tints, the sprites and the contours into a texture, in that order, straight from GPU memory. */
export class GpuPainter {
  private readonly bindings: Bindings;
  private readonly pointStyle: Uniform;

  constructor(
    private readonly device: GPUDevice,
    private readonly pipelines: PicturePipelines,
  ) {
    this.bindings = new Bindings(device);
    this.pointStyle = new Uniform(device, "PointStyle");
  }

  /** `target` has the frame's size in pixels, and the format that the pipelines were compiled for. */
  paint(target: GPUTexture, frame: Frame, frameData: PackedFrameData, fields: GpuFields, sprites: Storage): void {
    const { cloudArea, contourBox } = frameData;
    const { pipelines } = this;
    const view = target.createView();
    const submitPass = (
      pipeline: GPURenderPipeline,
      resources: Resource[],
      draw: (pass: GPURenderPassEncoder) => void,
    ): void => {
      const encoder = this.device.createCommandEncoder();
      const loadOp = pipeline === pipelines.tints ? "clear" : "load";
      const pass = encoder.beginRenderPass({ colorAttachments: [{ view, loadOp, storeOp: "store" }] });
      pass.setPipeline(pipeline);
      pass.setBindGroup(0, this.bindings.of(pipeline, resources));
      draw(pass);
      pass.end();
      this.device.queue.submit([encoder.finish()]);
    };

    const { style } = fields;
    submitPass(pipelines.tints, [style, fields.tints, pipelines.bilinear], (pass) => pass.draw(3));
    for (const look of showsParticles(frame) ? pointStylesOf(frame, cloudArea) : []) {
      this.pointStyle.write(look);
      for (let first = 0; first < look.count; first += SPRITES_PER_PASS) {
        const count = Math.min(look.count - first, SPRITES_PER_PASS);
        submitPass(pipelines.points, [this.pointStyle, sprites], (pass) => pass.draw(3 * count, 1, 3 * first));
      }
    }
    if (!frame.layers.density) return;
    const [left, top, width, height] = contourBox;
    submitPass(pipelines.contours, [style, fields.grid], (pass) => {
      pass.setScissorRect(left, top, width, height);
      pass.draw(3);
    });
  }

  destroy(): void {
    this.pointStyle.destroy();
  }
}
