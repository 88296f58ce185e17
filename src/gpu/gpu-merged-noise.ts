import type { Vector } from "../math/linalg/vector.ts";
import { KEPT_NOISE } from "../math/particles/merged-noise.ts";
import type { RunInfo } from "../render/worker/render-worker.ts";
import { Storage } from "./buffers.ts";

/** The sums of noise that `leap` in `particles.wgsl` keeps from one move of a drag to the next. */
export class GpuMergedNoise {
  readonly storage: Storage;
  private key = "";

  constructor(device: GPUDevice) {
    this.storage = new Storage(device, "merged noise");
  }

  /** For how many rows of a leap there is room, and how many of them are there already. */
  rowsFor({ seed, shape }: RunInfo, count: number, ends: Vector): { keptRows: number; knownRows: number } {
    const perRow = count * shape.sizes.vector;
    const keptRows = Math.min(ends.length - 1, Math.floor(KEPT_NOISE / perRow));
    const key = [seed, count, shape.sizes.vector, ends].join();
    const knownRows = key === this.key ? keptRows : 0;
    this.key = key;
    this.storage.reserve(4 * keptRows * perRow);
    return { keptRows, knownRows };
  }
}
