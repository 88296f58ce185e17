import type { Vector } from "../math/linalg/vector.ts";
import type { Endpoints } from "../math/particles/endpoints.ts";
import type { RunInfo } from "../render/worker/render-worker.ts";
import { Bindings, dispatch, Storage, Uniform, type Resource } from "./buffers.ts";
import { dispatchesFor } from "./dispatches.ts";
import { GpuMergedNoise } from "./gpu-merged-noise.ts";
import type { FrameRows } from "./pack.ts";
import { WORKGROUP, type ParticleKernels } from "./particle-kernels.ts";
import { sizeOfStruct } from "./struct.ts";

export interface GpuRunInfo extends RunInfo {
  readonly endpoints: Omit<Endpoints, "data"> & { readonly data: Float32Array<ArrayBuffer> };
}

export interface GpuChunk {
  readonly first: number;
  readonly count: number;
  readonly data: Float32Array<ArrayBuffer>;
}

/** `data` has the rows, and from `endsAt` on the `ends` again, one to a lane. */
export interface GpuLongSteps {
  readonly ends: Vector;
  readonly data: Float32Array<ArrayBuffer>;
  readonly endsAt: number;
}

/** The fields of `Job` in `structs.wgsl` that depend on the kernel. Places count in numbers here. */
const NO_WORK = { firstStep: 0, endStep: 0, keptRows: 0, knownRows: 0 };
const NO_PLACES = { rowAt: 0, shareRowAt: 0, spriteTableAt: 0, endsAt: 0 };

interface Pass {
  readonly pipeline: GPUComputePipeline;
  readonly bindings: Bindings;
  /** Those after the job, the table and the states. */
  readonly buffers?: readonly Resource[];
  readonly work: Partial<typeof NO_WORK>;
  readonly places: Partial<typeof NO_PLACES>;
  /** Of one particle's step. */
  readonly cost: number;
}

/**
 * Particles in GPU memory. The table buffer holds the endpoints, then one chunk of the step table, then the rows of the
 * frame that is shown.
 */
export class GpuCloud {
  readonly sprites: Storage;
  private readonly device: GPUDevice;
  private readonly table: Storage;
  private readonly states: Storage;
  private readonly positions: Storage;
  private readonly tallies: Storage;
  private readonly merged: GpuMergedNoise;
  private readonly job: Uniform;
  private readonly bindings: Record<keyof ParticleKernels, Bindings>;
  private current?: { run: GpuRunInfo; count: number; kernels: ParticleKernels };
  private chunk?: GpuChunk;

  constructor(device: GPUDevice) {
    this.device = device;
    [this.table, this.states, this.positions, this.sprites, this.tallies] = [
      "table",
      "states",
      "positions",
      "sprites",
      "tallies",
    ].map((label) => new Storage(device, label));
    this.merged = new GpuMergedNoise(device);
    this.job = new Uniform(device, "Job");
    this.bindings = { advance: new Bindings(device), show: new Bindings(device), leap: new Bindings(device) };
  }

  reset(run: GpuRunInfo, count: number, kernels: ParticleKernels): void {
    const changed = this.current?.run !== run;
    this.current = { run, count, kernels };
    this.states.reserve(4 * count * run.shape.sizes.vector);
    this.positions.reserve(4 * count * run.shape.sizes.vector);
    this.sprites.reserve(count * sizeOfStruct("Sprite"));
    if (!changed) return;
    this.chunk = undefined;
    this.upload(0, run.endpoints.data);
  }

  holds(step: number): boolean {
    return this.chunk !== undefined && step >= this.chunk.first && step < this.chunk.first + this.chunk.count;
  }

  loadChunk(chunk: GpuChunk): void {
    this.chunk = chunk;
    this.upload(this.chunkAt, chunk.data);
  }

  /** Takes the steps `from` to `to − 1`, which the loaded chunk must hold. */
  advance(from: number, to: number): void {
    const { run, kernels } = this.loaded;
    const rowAt = this.chunkAt + (from - (this.chunk?.first ?? 0)) * run.shape.rowLength;
    const [bindings, work] = [this.bindings.advance, { firstStep: from, endStep: to }];
    this.run({ pipeline: kernels.advance, bindings, work, places: { rowAt }, cost: run.stepCost });
  }

  /** For `leap`. Whoever waits for it must check that the cloud has not been destroyed meanwhile. */
  compileLeap(): Promise<GPUComputePipeline> {
    return this.loaded.kernels.leap();
  }

  /** Takes all the long steps, from the start. Their rows take the place of the loaded chunk. */
  leap({ ends, data, endsAt }: GpuLongSteps, pipeline: GPUComputePipeline): void {
    const { run, count } = this.loaded;
    this.chunk = undefined;
    this.upload(this.chunkAt, data);
    const work = { endStep: ends.length - 1, ...this.merged.rowsFor(run, count, ends) };
    const places = { rowAt: this.chunkAt, endsAt: this.chunkAt + endsAt };
    const buffers = [null, null, null, this.merged.storage.buffer];
    const cost = (run.stepCost * ends[work.endStep]) / Math.max(work.endStep, 1);
    this.run({ pipeline, bindings: this.bindings.leap, buffers, work, places, cost });
  }

  /** Fills the positions, the sprites and the tallies. */
  show({ data, spriteTableAt, partialAt, firstStep, endStep }: FrameRows): void {
    const at = this.chunkAt + (this.chunk?.data.length ?? 0);
    this.upload(at, data);
    this.tallies.write(new Uint32Array(this.loaded.run.shape.endingCount));
    this.run({
      pipeline: this.loaded.kernels.show,
      bindings: this.bindings.show,
      buffers: [this.positions, this.sprites, this.tallies].map(({ buffer }) => buffer),
      work: { firstStep, endStep },
      places: { rowAt: at + partialAt, shareRowAt: at, spriteTableAt: at + spriteTableAt },
      cost: this.loaded.run.stepCost + this.loaded.run.showCost,
    });
  }

  async readPositions(most = Infinity): Promise<Float64Array<ArrayBuffer>> {
    const [{ run }, count] = [this.loaded, Math.min(this.loaded.count, most)];
    const { origin, sizes } = run.shape;
    const padded = await this.positions.read(4 * count * sizes.vector);
    const positions = new Float64Array(count * sizes.dimension);
    for (let i = 0, at = 0; i < count; i++) {
      for (let j = 0; j < sizes.dimension; j++) positions[at++] = origin[j] + padded[i * sizes.vector + j];
    }
    return positions;
  }

  async readTallies(): Promise<Uint32Array> {
    return new Uint32Array((await this.tallies.read(4 * this.loaded.run.shape.endingCount)).buffer);
  }

  destroy(): void {
    for (const buffer of [
      this.table,
      this.states,
      this.positions,
      this.sprites,
      this.tallies,
      this.merged.storage,
      this.job,
    ])
      buffer.destroy();
  }

  private get loaded(): NonNullable<GpuCloud["current"]> {
    if (!this.current) throw new Error("The cloud has no run yet.");
    return this.current;
  }

  private get chunkAt(): number {
    return this.loaded.run.endpoints.data.length;
  }

  /** Writes at a place counted in numbers, and restores what lay before it if the buffer had to grow. */
  private upload(at: number, data: Float32Array<ArrayBuffer>): void {
    if (this.table.reserve(4 * (at + data.length)) && at > 0) {
      this.upload(0, this.loaded.run.endpoints.data);
      if (this.chunk && at > this.chunkAt) this.upload(this.chunkAt, this.chunk.data);
    }
    this.device.queue.writeBuffer(this.table.buffer, 4 * at, data);
  }

  private run({ pipeline, bindings, buffers = [], work, places, cost }: Pass): void {
    const { run, count } = this.loaded;
    const { sizes, rowLength } = run.shape;
    const group = bindings.of(pipeline, [this.job.buffer, this.table.buffer, this.states.buffer, ...buffers]);
    const inNumbers = Object.entries({ ...NO_PLACES, ...places, rowLanes: rowLength });
    const inLanes = Object.fromEntries(inNumbers.map(([name, at]) => [name, at / sizes.lane]));
    const job = { ...run.endpoints, ...NO_WORK, ...work, ...inLanes, seed: run.seed, particleCount: count };
    for (const part of dispatchesFor(count, job.firstStep, job.endStep, cost)) {
      const rowAt = inLanes.rowAt + (part.firstStep - job.firstStep) * inLanes.rowLanes;
      this.job.write({ ...job, ...part, rowAt });
      dispatch(this.device, pipeline, group, (part.endParticle - part.firstParticle) / WORKGROUP);
    }
  }
}
