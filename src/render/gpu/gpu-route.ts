import { Bindings, Grid, Storage, Uniform } from "../../gpu/buffers.ts";
import { MAX_ROUTE_DENSITY, TILE } from "../style.ts";
import type { PackedRoute } from "./pack.ts";
import type { PicturePipelines } from "./picture-pipelines.ts";

/** Keeps the route in a texture, which is filled again only when the problem or the view changes. */
export class GpuRoute {
  readonly grid: Grid;
  /** The side of a cell of the route's grid, in CSS pixels. */
  cell = 1;

  private readonly pipeline: GPUComputePipeline;
  private readonly terms: Storage;
  private readonly tiles: Storage;
  private readonly uniform: Uniform;
  private readonly bindings: Bindings;

  constructor(device: GPUDevice, { route }: PicturePipelines) {
    this.pipeline = route;
    this.grid = new Grid(device, "route", "rgba16float");
    this.terms = new Storage(device, "route terms");
    this.tiles = new Storage(device, "route tiles");
    this.uniform = new Uniform(device, "RouteGrid");
    this.bindings = new Bindings(device);
  }

  fill({ terms, tiles, size, cell, neutral }: PackedRoute): void {
    this.cell = cell;
    this.grid.resize(size);
    this.terms.write(terms);
    this.tiles.write(tiles);
    this.uniform.write({ size, cell, neutral, maxDensity: MAX_ROUTE_DENSITY });
    this.bindings.dispatch(
      this.pipeline,
      [this.uniform, this.terms, this.tiles, this.grid],
      size[0] / TILE,
      size[1] / TILE,
    );
  }

  destroy(): void {
    for (const resource of [this.grid, this.terms, this.tiles, this.uniform]) resource.destroy();
  }
}
