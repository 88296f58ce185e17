import { Bindings, Grid, Storage, Uniform } from "../../gpu/buffers.ts";
import type { Lattice } from "../frame.ts";
import { TILE, type DensityStyle } from "../style.ts";
import { GpuRoute } from "./gpu-route.ts";
import type { PackedFrameData } from "./pack.ts";
import type { PicturePipelines } from "./picture-pipelines.ts";

/** Evaluates a frame's Gaussian terms on a grid, on the GPU, to get the density and its colours. */
export class GpuFields {
  /** For each grid point, the colour of the responsibilities and the log-density relative to its peak. */
  readonly grid: Grid;
  /** The combined colour of all that lies under the particles: the background, the route, the map and the density. */
  readonly tints: Grid;
  readonly style: Uniform;
  readonly route: GpuRoute;

  private readonly terms: Storage;
  private readonly lattice: Uniform;
  private readonly bindings: Bindings;

  constructor(
    device: GPUDevice,
    private readonly pipelines: PicturePipelines,
  ) {
    this.terms = new Storage(device, "terms");
    this.lattice = new Uniform(device, "Lattice");
    this.grid = new Grid(device, "grid", "rgba32float");
    this.tints = new Grid(device, "tints", "rgba8unorm");
    this.style = new Uniform(device, "DensityStyle");
    this.route = new GpuRoute(device, pipelines);
    this.bindings = new Bindings(device);
  }

  fillGrid(lattice: Lattice, frameData: PackedFrameData, style: DensityStyle): void {
    const { grid, tints, route, pipelines } = this;
    this.style.write(style);
    // Every change of the view or the style brings new terms. So if there are no new terms, the textures are already up
    // to date.
    if (!frameData.newTerms) return;
    if (frameData.newRoute) route.fill(frameData.newRoute);
    for (const texture of [grid, tints]) texture.resize(lattice.size);
    this.terms.write(frameData.newTerms);
    this.lattice.write({
      ...lattice,
      ...frameData,
      mapped: Number(frameData.mapped),
      routeStride: frameData.cell / route.cell,
    });
    const resources = [this.lattice, this.terms, grid, this.style, route.grid, pipelines.bilinear, tints];
    this.bindings.dispatch(pipelines.grid, resources, lattice.size[0] / TILE, lattice.size[1] / TILE);
  }

  destroy(): void {
    for (const resource of [this.terms, this.lattice, this.grid, this.tints, this.style, this.route])
      resource.destroy();
  }
}
