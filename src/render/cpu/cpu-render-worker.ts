import { transfer } from "comlink";
import { Cloud } from "../../math/particles/cloud.ts";
import { MergedNoise } from "../../math/particles/long-steps.ts";
import { takeSlice } from "../../simulation/events.ts";
import type { Drawn, Raster } from "../backend.ts";
import { showsParticles, type Frame, type Run } from "../frame.ts";
import { backdropPalette } from "../ranking.ts";
import { gridLattice } from "../style.ts";
import type { FrameData } from "../worker/frame-data.ts";
import { RenderWorker, type RunInfo } from "../worker/render-worker.ts";
import { spritesOf, type Sprites } from "../worker/sprites.ts";
import { hasSameTerms } from "../worker/term-set.ts";
import { fillGrid } from "./fields.ts";
import { rasterise } from "./rasterise.ts";
import { Backdrop } from "./route.ts";

export type CpuPicture = Raster & Drawn & Pick<Sprites, "tallies">;

/**
 * Grid points whose log-density is further than this below the peak are skipped, because they have no tint and no
 * contour in their cell. For a small cloud, that is most of the grid.
 */
const PAINTED_DEPTH = 16;

/** The most evaluations that the CPU may spend on one picture, counted as grid points times Gaussian terms. */
const GRID_BUDGET = 1.5e6;

/** Moves the particles and paints the pixels, in the renderer's worker. */
export class CpuRenderWorker extends RenderWorker {
  private cloud?: Cloud;
  private readonly noise = new MergedNoise();
  private readonly backdrop = new Backdrop();
  private filled?: { frameData: FrameData; grid: Float32Array };

  override load(run: Run): RunInfo {
    const info = super.load(run);
    this.cloud = undefined;
    return info;
  }

  reset(count: number): void {
    this.cloud = new Cloud(this.loaded.particleTable, { seed: this.loaded.seed, count });
  }

  /** Returns the milliseconds that the steps took. */
  advance(from: number, to: number): number {
    return this.cloud ? takeSlice(this.cloud, from, to) : 0;
  }

  takeLongSteps(to: number, stride: number): void {
    this.cloud?.takeLongSteps(to, stride, this.noise);
  }

  /** `spare` is the pixel buffer of an earlier picture, which the page hands back for reuse. */
  draw(frame: Frame, spare?: ArrayBuffer): CpuPicture {
    const { frameData, route, arrows, annotations } = this.prepare(frame, GRID_BUDGET);
    const backdrop = this.backdrop.under(frame, frameData, route);
    const grid = this.gridFor(frame, frameData);
    const sprites = showsParticles(frame) ? this.spritesFor(frame, frameData) : undefined;
    const raster = rasterise(frame, frameData, { backdrop, grid, sprites }, spare);
    const tallies = sprites?.tallies ?? new Uint32Array();
    return transfer({ ...raster, tallies, arrows, annotations }, [raster.pixels.buffer]);
  }

  positions(time: number, most?: number): Float64Array<ArrayBuffer> {
    const positions = this.cloud?.positionsAt(time, most) ?? new Float64Array();
    return transfer(positions, [positions.buffer]);
  }

  protected spritesFor(frame: Frame, { spriteData }: FrameData): Sprites | undefined {
    return this.cloud && spriteData && spritesOf(this.cloud, frame, spriteData);
  }

  protected gridFor(frame: Frame, frameData: FrameData): Float32Array {
    if (this.filled && hasSameTerms(frameData, this.filled.frameData)) return this.filled.grid;
    const lattice = gridLattice(frame.viewport, frameData.cell);
    const grid = fillGrid(lattice, frameData, frameData.mapped, backdropPalette(frame), PAINTED_DEPTH);
    this.filled = { frameData, grid };
    return grid;
  }
}
