import { ARROW_STRIDE, type Arrows, type Lattice } from "../render/frame.ts";
import { TILE, type DensityStyle } from "../render/style.ts";
import { Bindings, dispatch, Grid, Storage, Uniform, type Resource } from "./buffers.ts";
import { GpuRoute } from "./gpu-route.ts";
import type { PackedFrameData } from "./pack.ts";
import type { PicturePipelines } from "./picture-pipelines.ts";

/** Evaluates a frame's terms on lattices. */
export class GpuFields {
  /** The responsibilities' colour, and the log-density below its peak. */
  readonly grid: Grid;
  /** All that lies under the particles. */
  readonly tints: Grid;
  readonly style: Uniform;
  readonly route: GpuRoute;
  private readonly device: GPUDevice;
  private readonly pipelines: PicturePipelines;
  private readonly terms: Storage;
  private readonly arrows: Storage;
  private readonly lattice: Uniform;
  private readonly bindings: Record<"grid" | "arrows", Bindings>;

  constructor(device: GPUDevice, pipelines: PicturePipelines) {
    this.device = device;
    this.pipelines = pipelines;
    this.terms = new Storage(device, "terms");
    this.arrows = new Storage(device, "arrows");
    this.lattice = new Uniform(device, "Lattice");
    this.grid = new Grid(device, "grid", "rgba32float");
    this.tints = new Grid(device, "tints", "rgba8unorm");
    this.style = new Uniform(device, "DensityStyle");
    this.route = new GpuRoute(device, pipelines);
    this.bindings = { grid: new Bindings(device), arrows: new Bindings(device) };
  }

  fillGrid(lattice: Lattice, frameData: PackedFrameData, style: DensityStyle): void {
    const { grid, tints, route } = this;
    if (frameData.newRoute) route.fill(frameData.newRoute);
    for (const texture of [grid, tints]) texture.resize(lattice.size);
    this.style.write(style);
    const backdrop = [this.style.buffer, route.grid.texture, this.pipelines.bilinear];
    this.run("grid", lattice, frameData, [grid.texture, null, ...backdrop, tints.texture]);
  }

  /** A few hundred arrows are read back, so that they can be drawn and exported as lines. */
  async fillArrows(lattice: Lattice, frameData: PackedFrameData): Promise<Arrows> {
    const bytes = 4 * ARROW_STRIDE * lattice.size[0] * lattice.size[1];
    this.arrows.reserve(bytes);
    this.run("arrows", lattice, frameData, [null, this.arrows.buffer]);
    return { lattice, values: await this.arrows.read(bytes) };
  }

  destroy(): void {
    for (const resource of [this.terms, this.arrows, this.lattice, this.grid, this.tints, this.style, this.route])
      resource.destroy();
  }

  private run(kernel: "grid" | "arrows", lattice: Lattice, frameData: PackedFrameData, outputs: Resource[]): void {
    this.terms.write(frameData.terms);
    this.lattice.write({
      ...lattice,
      ...frameData,
      mapped: Number(frameData.mapped),
      routeStride: frameData.cell / this.route.cell,
    });
    const pipeline = this.pipelines[kernel];
    const group = this.bindings[kernel].of(pipeline, [this.lattice.buffer, this.terms.buffer, ...outputs]);
    dispatch(this.device, pipeline, group, lattice.size[0] / TILE, lattice.size[1] / TILE);
  }
}
