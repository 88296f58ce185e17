import { resizeCanvas } from "../render/backend.ts";
import { showsParticles, type Frame } from "../render/frame.ts";
import { canvasSize, marksOf, type Wash } from "../render/style.ts";
import { Bindings, Uniform } from "./buffers.ts";
import type { PicturePipelines } from "./picture-pipelines.ts";

interface Draw {
  readonly uniform: Uniform;
  readonly bindings: Bindings;
}

/** A tiling GPU keeps all the vertices of a pass, and some lose the device at 180 MB of them. */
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
    const view = this.context.getCurrentTexture().createView();
    const clearValue = [...wash.background, 1];
    const submitPass = (loadOp: GPULoadOp, record: (pass: GPURenderPassEncoder) => void): void => {
      const encoder = this.device.createCommandEncoder();
      const pass = encoder.beginRenderPass({ colorAttachments: [{ view, clearValue, loadOp, storeOp: "store" }] });
      record(pass);
      pass.end();
      this.device.queue.submit([encoder.finish()]);
    };

    this.wash.uniform.write(wash);
    submitPass("clear", (pass) => {
      if (wash.fill === 0 && wash.map === 0) return;
      use(pass, this.pipelines.wash, this.wash, grid);
      pass.draw(3);
    });
    (showsParticles(frame) ? marksOf(frame) : []).forEach((mark, i) => {
      this.marks[i].uniform.write(mark);
      for (let first = 0; first < frame.particles; first += SPRITES_PER_PASS) {
        submitPass("load", (pass) => {
          use(pass, this.pipelines.marks, this.marks[i], sprites);
          pass.draw(3 * Math.min(frame.particles - first, SPRITES_PER_PASS), 1, 3 * first);
        });
      }
    });
  }

  destroy(): void {
    for (const { uniform } of [this.wash, ...this.marks]) uniform.destroy();
    this.context.unconfigure();
  }
}
