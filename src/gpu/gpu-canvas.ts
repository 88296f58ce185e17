import { resizeCanvas } from "../render/backend.ts";
import { showsParticles, type Frame } from "../render/frame.ts";
import { canvasSize, pointStylesOf, type DensityStyle } from "../render/style.ts";
import { Bindings, Uniform } from "./buffers.ts";
import type { PicturePipelines } from "./picture-pipelines.ts";

interface Draw {
  readonly uniform: Uniform;
  readonly bindings: Bindings;
}

/** A phone's GPU keeps all the vertices of a render pass in memory, and some lose the device at 180 MB of them. */
const SPRITES_PER_PASS = 2 ** 18;

function use(pass: GPURenderPassEncoder, pipeline: GPURenderPipeline, draw: Draw, input: GPUBuffer | GPUTexture): void {
  pass.setPipeline(pipeline);
  pass.setBindGroup(0, draw.bindings.of(pipeline, [draw.uniform.buffer, input]));
}

/** Paints the grid and the sprites onto a canvas, straight from GPU memory. */
export class GpuCanvas {
  private readonly device: GPUDevice;
  private readonly pipelines: PicturePipelines;
  private readonly canvas: HTMLCanvasElement;
  private readonly context: GPUCanvasContext;
  private readonly density: Draw;
  private readonly points: Draw[];

  constructor(device: GPUDevice, pipelines: PicturePipelines, canvas: HTMLCanvasElement) {
    const context = canvas.getContext("webgpu");
    if (!context) throw new Error("The browser gave no WebGPU canvas.");
    context.configure({ device, format: pipelines.format, alphaMode: "opaque" });
    this.device = device;
    this.pipelines = pipelines;
    this.canvas = canvas;
    this.context = context;
    [this.density, ...this.points] = (["DensityStyle", "PointStyle", "PointStyle"] as const).map((struct) => ({
      uniform: new Uniform(device, struct),
      bindings: new Bindings(device),
    }));
  }

  render(frame: Frame, style: DensityStyle, grid: GPUTexture, sprites: GPUBuffer): void {
    resizeCanvas(this.canvas, ...canvasSize(frame.viewport));
    const view = this.context.getCurrentTexture().createView();
    const clearValue = [...style.background, 1];
    const submitPass = (loadOp: GPULoadOp, record: (pass: GPURenderPassEncoder) => void): void => {
      const encoder = this.device.createCommandEncoder();
      const pass = encoder.beginRenderPass({ colorAttachments: [{ view, clearValue, loadOp, storeOp: "store" }] });
      record(pass);
      pass.end();
      this.device.queue.submit([encoder.finish()]);
    };

    this.density.uniform.write(style);
    submitPass("clear", (pass) => {
      if (style.fill === 0 && style.map === 0) return;
      use(pass, this.pipelines.density, this.density, grid);
      pass.draw(3);
    });
    (showsParticles(frame) ? pointStylesOf(frame) : []).forEach((style, i) => {
      this.points[i].uniform.write(style);
      for (let first = 0; first < frame.particles; first += SPRITES_PER_PASS) {
        submitPass("load", (pass) => {
          use(pass, this.pipelines.points, this.points[i], sprites);
          pass.draw(3 * Math.min(frame.particles - first, SPRITES_PER_PASS), 1, 3 * first);
        });
      }
    });
  }

  destroy(): void {
    for (const { uniform } of [this.density, ...this.points]) uniform.destroy();
    this.context.unconfigure();
  }
}
