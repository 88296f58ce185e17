import { transfer } from "comlink";
import { Cloud } from "../../math/particles/cloud.ts";
import { NoiseCache } from "../../math/particles/noise-cache.ts";
import type { Drawn } from "../backend.ts";
import type { Frame, Run } from "../frame.ts";
import { RenderWorker, type RunInfo } from "../worker/render-worker.ts";
import { rasterise, type Raster } from "./rasterise.ts";

/** Grid points times terms that the CPU evaluates for one picture. */
const GRID_BUDGET = 1.5e6;

/** Moves the particles and paints the pixels, in the renderer's worker. */
export class CpuRenderWorker extends RenderWorker {
  private cloud?: Cloud;
  private readonly noise = new NoiseCache();

  override load(run: Run): RunInfo {
    const info = super.load(run);
    this.cloud = undefined;
    return info;
  }

  reset(count: number): void {
    this.cloud = new Cloud(this.loaded.table, { seed: this.loaded.seed, count }, this.noise);
  }

  /** Returns the milliseconds that the steps took, without the time to build their rows. */
  advance(from: number, to: number): number {
    this.loaded.table.chunkWith(from);
    const began = performance.now();
    this.cloud?.moveTo(to);
    return performance.now() - began;
  }

  /** `spare` is the memory of an earlier picture, handed back to be used again. */
  draw(frame: Frame, spare?: ArrayBuffer): Raster & Drawn {
    const { frameData, annotations } = this.prepare(frame, GRID_BUDGET);
    const raster = rasterise(frame, frameData, this.cloud, spare);
    return transfer({ ...raster, annotations }, [raster.pixels.buffer]);
  }

  positions(time: number): Float64Array<ArrayBuffer> {
    const positions = this.cloud?.positionsAt(time) ?? new Float64Array();
    return transfer(positions, [positions.buffer]);
  }
}
