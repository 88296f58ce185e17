import type { Arrows, Lattice } from "../render/frame.ts";
import { Bindings, dispatch, Storage, Uniform } from "./buffers.ts";
import type { PackedFrameData } from "./pack.ts";
import type { PicturePipelines } from "./picture-pipelines.ts";

/** The side of a workgroup in `fields.wgsl`. */
const TILE = 8;

/** Evaluates a frame's terms on lattices. */
export class GpuFields {
  private readonly device: GPUDevice;
  private readonly pipelines: PicturePipelines;
  private readonly terms: Storage;
  private readonly arrows: Storage;
  private readonly lattice: Uniform;
  private readonly bindings: Record<"grid" | "arrows", Bindings>;
  private grid?: GPUTexture;

  constructor(device: GPUDevice, pipelines: PicturePipelines) {
    this.device = device;
    this.pipelines = pipelines;
    this.terms = new Storage(device, "terms");
    this.arrows = new Storage(device, "arrows");
    this.lattice = new Uniform(device, "Lattice");
    this.bindings = { grid: new Bindings(device), arrows: new Bindings(device) };
  }

  /** A texture of the responsibilities' colour and the log-density below its peak. */
  fillGrid(lattice: Lattice, frameData: PackedFrameData): GPUTexture {
    const [width, height] = lattice.size;
    if (this.grid?.width !== width || this.grid.height !== height) {
      this.grid?.destroy();
      const usage = GPUTextureUsage.STORAGE_BINDING | GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_SRC;
      this.grid = this.device.createTexture({ label: "grid", size: [width, height], format: "rgba32float", usage });
    }
    this.run("grid", lattice, frameData, [this.grid]);
    return this.grid;
  }

  /** A few hundred arrows are read back, so that they can be drawn and exported as lines. */
  async fillArrows(lattice: Lattice, frameData: PackedFrameData): Promise<Arrows> {
    const bytes = 16 * lattice.size[0] * lattice.size[1];
    this.arrows.reserve(bytes);
    this.run("arrows", lattice, frameData, [null, this.arrows.buffer]);
    return { lattice, values: await this.arrows.read(bytes) };
  }

  destroy(): void {
    for (const resource of [this.terms, this.arrows, this.lattice, this.grid]) resource?.destroy();
  }

  private run(
    kernel: "grid" | "arrows",
    lattice: Lattice,
    frameData: PackedFrameData,
    outputs: (GPUBuffer | GPUTexture | null)[],
  ): void {
    this.terms.reserve(frameData.terms.byteLength);
    this.device.queue.writeBuffer(this.terms.buffer, 0, frameData.terms);
    this.lattice.write({ ...lattice, ...frameData, mapped: Number(frameData.mapped) });
    const pipeline = this.pipelines[kernel];
    const group = this.bindings[kernel].of(pipeline, [this.lattice.buffer, this.terms.buffer, ...outputs]);
    dispatch(this.device, pipeline, group, lattice.size[0] / TILE, lattice.size[1] / TILE);
  }
}
