import { transfer } from "comlink";
import { Cloud } from "../../math/particles/cloud.ts";
import { MergedNoise } from "../../math/particles/merged-noise.ts";
import type { Drawn } from "../backend.ts";
import type { Frame, Run } from "../frame.ts";
import { RenderWorker, type RunInfo } from "../worker/render-worker.ts";
import { rasterise, type Raster } from "./rasterise.ts";
import { Backdrop } from "./route.ts";

/** Grid points times terms that the CPU evaluates for one picture. */
const GRID_BUDGET = 1.5e6;

/** Moves the particles and paints the pixels, in the renderer's worker. */
export class CpuRenderWorker extends RenderWorker {
  private cloud?: Cloud;
  private readonly noise = new MergedNoise();
  private readonly backdrop = new Backdrop();

  override load(run: Run): RunInfo {
    const info = super.load(run);
    this.cloud = undefined;
    return info;
  }

  reset(count: number): void {
    this.cloud = new Cloud(this.loaded.particleTable, { seed: this.loaded.seed, count });
  }

  /** Returns the milliseconds that the steps took, without the time to build their rows. */
  advance(from: number, to: number): number {
    this.loaded.particleTable.chunkWith(from);
    const began = performance.now();
    this.cloud?.moveTo(to);
    return performance.now() - began;
  }

  leap(to: number, stride: number): void {
    this.cloud?.leapTo(to, stride, this.noise);
  }

  /** `spare` is the memory of an earlier picture, handed back to be used again. */
  draw(frame: Frame, spare?: ArrayBuffer): Raster & Drawn {
    const { frameData, route, annotations } = this.prepare(frame, GRID_BUDGET);
    const raster = rasterise(frame, frameData, this.backdrop.under(frame, frameData, route), this.cloud, spare);
    return transfer({ ...raster, annotations }, [raster.pixels.buffer]);
  }

  positions(time: number): Float64Array<ArrayBuffer> {
    const positions = this.cloud?.positionsAt(time) ?? new Float64Array();
    return transfer(positions, [positions.buffer]);
  }
}
