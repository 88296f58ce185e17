import { resizeCanvas } from "../canvas.ts";
import { showsParticles, type Frame } from "../frame.ts";
import { canvasSize, marksOf, type Wash } from "../look.ts";
import { Bindings, Uniform } from "./buffers.ts";
import type { PicturePipelines } from "./picture-pipelines.ts";

interface Draw {
  readonly uniform: Uniform;
  readonly bindings: Bindings;
}

/** Paints the grid and the sprites onto a canvas, straight from GPU memory. */
export class GpuCanvas {
  private readonly device: GPUDevice;
  private readonly pipelines: PicturePipelines;
  private readonly canvas: HTMLCanvasElement;
  private readonly context: GPUCanvasContext;
  private readonly wash: Draw;
  private readonly marks: Draw[];

  constructor(device: GPUDevice, pipelines: PicturePipelines, canvas: HTMLCanvasElement) {
    const context = canvas.getContext("webgpu");
    if (!context) throw new Error("The browser gave no WebGPU canvas.");
    context.configure({ device, format: pipelines.format, alphaMode: "opaque" });
    this.device = device;
    this.pipelines = pipelines;
    this.canvas = canvas;
    this.context = context;
    [this.wash, ...this.marks] = (["Wash", "Mark", "Mark"] as const).map((struct) => ({
      uniform: new Uniform(device, struct),
      bindings: new Bindings(device),
    }));
  }

  paint(frame: Frame, wash: Wash, grid: GPUTexture, sprites: GPUBuffer): void {
    resizeCanvas(this.canvas, ...canvasSize(frame.view));
    const encoder = this.device.createCommandEncoder();
    const view = this.context.getCurrentTexture().createView();
    const clearValue = [...wash.background, 1];
    const pass = encoder.beginRenderPass({
      colorAttachments: [{ view, clearValue, loadOp: "clear", storeOp: "store" }],
    });
    const draw = (
      pipeline: GPURenderPipeline,
      { uniform, bindings }: Draw,
      values: object,
      input: GPUBuffer | GPUTexture,
      vertices: number,
    ): void => {
      uniform.write(values);
      pass.setPipeline(pipeline);
      pass.setBindGroup(0, bindings.of(pipeline, [uniform.buffer, input]));
      pass.draw(vertices);
    };

    if (wash.fill > 0 || wash.map > 0) draw(this.pipelines.wash, this.wash, wash, grid, 3);
    if (showsParticles(frame)) {
      marksOf(frame).forEach((mark, i) =>
        draw(this.pipelines.marks, this.marks[i], mark, sprites, 3 * frame.particles),
      );
    }
    pass.end();
    this.device.queue.submit([encoder.finish()]);
  }

  destroy(): void {
    for (const { uniform } of [this.wash, ...this.marks]) uniform.destroy();
    this.context.unconfigure();
  }
}
