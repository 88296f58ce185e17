import type { RunInfo } from "../render/worker/render-worker.ts";
import { Bindings, dispatch, Storage, Uniform } from "./buffers.ts";
import type { FrameRows } from "./pack.ts";
import { WORKGROUP, type ParticleKernels } from "./particle-kernels.ts";
import { sizeOfStruct } from "./struct.ts";

export interface GpuChunk {
  readonly first: number;
  readonly count: number;
  readonly data: Float32Array<ArrayBuffer>;
}

/** Numbers that one dispatch may read or draw, which keeps it far below any driver's watchdog. */
const DISPATCH_COST = 2 ** 29;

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
  private readonly job: Uniform;
  private readonly bindings: Record<keyof ParticleKernels, Bindings>;
  private current?: { run: RunInfo; count: number; kernels: ParticleKernels };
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
    this.job = new Uniform(device, "Job");
    this.bindings = { advance: new Bindings(device), show: new Bindings(device) };
  }

  reset(run: RunInfo, count: number, kernels: ParticleKernels): void {
    const changed = this.current?.run !== run;
    this.current = { run, count, kernels };
    this.states.reserve(4 * count * run.shape.sizes.vector);
    this.positions.reserve(4 * count * run.shape.sizes.vector);
    this.sprites.reserve(count * sizeOfStruct("Sprite"));
    if (!changed) return;
    this.chunk = undefined;
    this.upload(0, new Float32Array(run.shape.endpoints.data));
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
    const rowAt = this.chunkAt + (from - (this.chunk?.first ?? 0)) * this.loaded.run.shape.rowLength;
    this.run("advance", from, to, { rowAt, driftRowAt: 0, spriteTableAt: 0 });
  }

  /** Fills the positions, the sprites and the tallies. */
  show({ data, spriteTableAt, partialAt, firstStep, endStep }: FrameRows): void {
    const at = this.chunkAt + (this.chunk?.data.length ?? 0);
    this.upload(at, data);
    this.tallies.write(new Uint32Array(this.loaded.run.shape.endpoints.targetCount));
    this.run("show", firstStep, endStep, { rowAt: at + partialAt, driftRowAt: at, spriteTableAt: at + spriteTableAt });
  }

  async readPositions(): Promise<Float64Array<ArrayBuffer>> {
    const { run, count } = this.loaded;
    const { origin, sizes } = run.shape;
    const padded = await this.positions.read(4 * count * sizes.vector);
    const positions = new Float64Array(count * sizes.dimension);
    for (let i = 0, at = 0; i < count; i++) {
      for (let j = 0; j < sizes.dimension; j++) positions[at++] = origin[j] + padded[i * sizes.vector + j];
    }
    return positions;
  }

  async readTallies(): Promise<Uint32Array> {
    return new Uint32Array((await this.tallies.read(4 * this.loaded.run.shape.endpoints.targetCount)).buffer);
  }

  destroy(): void {
    for (const buffer of [this.table, this.states, this.positions, this.sprites, this.tallies, this.job])
      buffer.destroy();
  }

  private get loaded(): NonNullable<GpuCloud["current"]> {
    if (!this.current) throw new Error("The cloud has no run yet.");
    return this.current;
  }

  private get chunkAt(): number {
    return this.loaded.run.shape.endpoints.data.length;
  }

  /** Writes at a place counted in numbers, and restores what lay before it if the buffer had to grow. */
  private upload(at: number, data: Float32Array<ArrayBuffer>): void {
    if (this.table.reserve(4 * (at + data.length)) && at > 0) {
      this.upload(0, new Float32Array(this.loaded.run.shape.endpoints.data));
      if (this.chunk && at > this.chunkAt) this.upload(this.chunkAt, this.chunk.data);
    }
    this.device.queue.writeBuffer(this.table.buffer, 4 * at, data);
  }

  private run(
    kernel: keyof ParticleKernels,
    firstStep: number,
    endStep: number,
    places: Record<"rowAt" | "driftRowAt" | "spriteTableAt", number>,
  ): void {
    const { run, count, kernels } = this.loaded;
    const { sizes, rowLength, endpoints } = run.shape;
    const outputs = kernel === "show" ? [this.positions, this.sprites, this.tallies] : [];
    const buffers = [this.job, this.table, this.states, ...outputs].map(({ buffer }) => buffer);
    const group = this.bindings[kernel].of(kernels[kernel], buffers);
    const job = {
      ...endpoints,
      seed: run.seed,
      firstStep,
      endStep,
      rowLanes: rowLength / sizes.lane,
      rowAt: places.rowAt / sizes.lane,
      driftRowAt: places.driftRowAt / sizes.lane,
      spriteTableAt: places.spriteTableAt / sizes.lane,
    };
    const costPerGroup = WORKGROUP * ((endStep - firstStep) * run.stepCost + run.showCost);
    const share = WORKGROUP * Math.ceil(DISPATCH_COST / costPerGroup);
    for (let firstParticle = 0; firstParticle < count; firstParticle += share) {
      const endParticle = Math.min(firstParticle + share, count);
      this.job.write({ ...job, firstParticle, endParticle });
      dispatch(this.device, kernels[kernel], group, (endParticle - firstParticle) / WORKGROUP);
    }
  }
}
