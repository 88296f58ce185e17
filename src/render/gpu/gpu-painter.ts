import { showsParticles, type Frame } from "../frame.ts";
import { pointStylesOf } from "../style.ts";
import { Bindings, Uniform, type Resource } from "../../gpu/buffers.ts";
import type { GpuFields } from "./gpu-fields.ts";
import type { PackedFrameData } from "./pack.ts";
import type { PicturePipelines } from "./picture-pipelines.ts";

/** A phone's GPU keeps all the vertices of a render pass in memory, and some lose the device at 180 MB of them. */
const SPRITES_PER_PASS = 2 ** 18;

/** Paints the tints, the sprites and the contours into a texture, in that order, straight from GPU memory. */
export class GpuPainter {
  private readonly device: GPUDevice;
  private readonly pipelines: PicturePipelines;
  private readonly tints: Bindings;
  private readonly contours: Bindings;
  /** For the discs and for the rings. */
  private readonly points: { uniform: Uniform; bindings: Bindings }[];

  constructor(device: GPUDevice, pipelines: PicturePipelines) {
    this.device = device;
    this.pipelines = pipelines;
    this.tints = new Bindings(device);
    this.contours = new Bindings(device);
    this.points = [0, 1].map(() => ({ uniform: new Uniform(device, "PointStyle"), bindings: new Bindings(device) }));
  }

  /** `target` has the frame's size in pixels, and the format that the pipelines were compiled for. */
  paint(target: GPUTexture, frame: Frame, frameData: PackedFrameData, fields: GpuFields, sprites: GPUBuffer): void {
    const { cloudArea, contourBox } = frameData;
    const { pipelines } = this;
    const view = target.createView();
    const submitPass = (
      pipeline: GPURenderPipeline,
      bindings: Bindings,
      resources: Resource[],
      draw: (pass: GPURenderPassEncoder) => void,
    ): void => {
      const encoder = this.device.createCommandEncoder();
      const loadOp = pipeline === pipelines.tints ? "clear" : "load";
      const pass = encoder.beginRenderPass({ colorAttachments: [{ view, loadOp, storeOp: "store" }] });
      pass.setPipeline(pipeline);
      pass.setBindGroup(0, bindings.of(pipeline, resources));
      draw(pass);
      pass.end();
      this.device.queue.submit([encoder.finish()]);
    };

    const style = fields.style.buffer;
    submitPass(pipelines.tints, this.tints, [style, fields.tints.texture, pipelines.bilinear], (pass) => pass.draw(3));
    (showsParticles(frame) ? pointStylesOf(frame, cloudArea) : []).forEach((look, i) => {
      const { uniform, bindings } = this.points[i];
      uniform.write(look);
      for (let first = 0; first < frame.particles; first += SPRITES_PER_PASS) {
        const count = Math.min(frame.particles - first, SPRITES_PER_PASS);
        submitPass(pipelines.points, bindings, [uniform.buffer, sprites], (pass) => pass.draw(3 * count, 1, 3 * first));
      }
    });
    if (!frame.layers.density) return;
    const [left, top, width, height] = contourBox;
    submitPass(pipelines.contours, this.contours, [style, fields.grid.texture], (pass) => {
      pass.setScissorRect(left, top, width, height);
      pass.draw(3);
    });
  }

  destroy(): void {
    for (const { uniform } of this.points) uniform.destroy();
  }
}
