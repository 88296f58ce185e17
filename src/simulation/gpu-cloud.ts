/** A cloud of particles in GPU memory. It needs only a GPU device. The caller supplies the rows of the step table. */

import { Bindings, Storage, Uniform, type Resource } from "../gpu/buffers.ts";
import { largestBuffer } from "../gpu/device.ts";
import { dispatchesFor } from "../gpu/dispatches.ts";
import { compileKernel, type Kernel } from "../gpu/link.ts";
import { KEPT_NOISE } from "../math/particles/long-steps.ts";
import type { GpuChunk, GpuLongSteps, GpuPlan } from "./gpu-table.ts";
import type { Plan } from "./plan.ts";
import type { Speed } from "./speed.ts";

/**
 * Compiles one entry point of `particles.wgsl`. Only a drag needs `take_long_steps`, so it is compiled separately and
 * the first picture does not wait for it.
 */
export function compileSteps(
  device: GPUDevice,
  { shader, shape, needsEnd, memory, endpoints }: GpuPlan,
  entryPoint: "advance" | "take_long_steps",
): Promise<Kernel> {
  const program = {
    files: ["endpoints.wgsl", "particles.wgsl"],
    records: endpoints.records,
    constants: { NEEDS_END: `${needsEnd}`, MEMORY: `${memory}u` },
    parts: { scheme: shader },
  };
  return compileKernel(device, program, shape, entryPoint);
}

const stateBytes = ({ shape, memory }: Plan): number => 4 * (1 + memory) * shape.sizes.vector;

/** A buffer of particles stays within this size on any adapter, because other programs share the GPU's memory. */
const MOST_BYTES = 2 ** 28;

/**
 * The most particles that fit on the device. `bytesEach` is the size per particle of any other buffer that grows with
 * the cloud, such as the sprites.
 */
export const maxParticlesOn = (device: GPUDevice, plan: Plan, bytesEach = 0): number =>
  Math.floor(Math.min(largestBuffer(device), MOST_BYTES) / Math.max(stateBytes(plan), bytesEach));

/**
 * Defaults for the fields of `Job` in `structs.wgsl` that differ from pass to pass. Here offsets count single floats,
 * and `run` converts them to lanes.
 */
const NO_WORK = { firstStep: 0, endStep: 0, rowAt: 0, isReadOnly: 0, endsAt: 0, keptRows: 0, knownRows: 0 };

interface Pass {
  readonly kernel: Kernel;
  /** The buffers to bind after the first three, which are the job, the table and the states. */
  readonly buffers: readonly Resource[];
  /** The cost of one step of one particle. */
  readonly cost: number;
}

/**
 * The table buffer holds the endpoints, then one chunk of the step table, and then the partial step of the latest call
 * to `look`.
 */
export class GpuCloud {
  /** After `look`, the particles' positions, and their starts if those are random. Both are relative to the origin. */
  readonly positions: Storage;
  readonly starts: Storage;
  private readonly table: Storage;
  private readonly states: Storage;
  /**
   * The summed noise of long steps, which is reused from one frame of a drag to the next. `mergedKey` identifies the
   * seed, particles and steps that the sums belong to.
   */
  private readonly merged: Storage;
  private mergedKey = "";
  private readonly job: Uniform;
  private readonly bindings: Bindings;
  private current?: { plan: GpuPlan; kernel: Kernel; count: number; first: number };
  private chunk?: GpuChunk;

  /** `speed` is read again at each dispatch, so it may be an estimate that is still being updated. */
  constructor(
    private readonly device: GPUDevice,
    private readonly speed?: Speed,
  ) {
    this.table = new Storage(device, "table");
    this.states = new Storage(device, "states");
    this.positions = new Storage(device, "positions");
    this.starts = new Storage(device, "starts");
    this.merged = new Storage(device, "merged noise");
    this.job = new Uniform(device, "Job");
    this.bindings = new Bindings(device);
  }

  /**
   * Allocates room for `count` particles, numbered from `first`. `kernel` is the compiled `advance` entry point for
   * this plan.
   */
  reset(plan: GpuPlan, kernel: Kernel, count: number, first = 0): void {
    const changed = this.current?.plan !== plan;
    const vectorBytes = 4 * count * plan.shape.sizes.vector;
    this.current = { plan, kernel, count, first };
    this.states.reserve(count * stateBytes(plan));
    this.positions.reserve(vectorBytes);
    if (plan.shape.hasRandomStart) this.starts.reserve(vectorBytes);
    if (!changed) return;
    this.chunk = undefined;
    this.upload(0, plan.endpoints.data);
  }

  holds(step: number): boolean {
    return this.chunk !== undefined && step >= this.chunk.first && step < this.chunk.first + this.chunk.count;
  }

  loadChunk(chunk: GpuChunk): void {
    this.chunk = chunk;
    this.upload(this.chunkAt, chunk.data);
  }

  /** Takes the steps `from` to `to − 1`, which the loaded chunk must hold. Step 0 begins at the particles' starts. */
  advance(from: number, to: number): void {
    const rowAt = this.chunkAt + (from - (this.chunk?.first ?? 0)) * this.loaded.plan.shape.rowLength;
    this.run(this.advancePass, { firstStep: from, endStep: to, rowAt });
  }

  /**
   * Fills `positions` and `starts`. The positions include a partial step to a time between two grid times. The
   * particles' states do not change, so later steps are not affected.
   */
  look({ first, count, data }: GpuChunk): void {
    const rowAt = this.chunkAt + (this.chunk?.data.length ?? 0);
    this.upload(rowAt, data);
    this.run(this.advancePass, { firstStep: first, endStep: first + count, rowAt, isReadOnly: 1 });
  }

  /**
   * Takes all the long steps, from the particles' starts. Their rows replace the loaded chunk. `kernel` is the compiled
   * `take_long_steps` entry point.
   */
  takeLongSteps({ ends, data, endsAt }: GpuLongSteps, kernel: Kernel): void {
    const { plan, count, first } = this.loaded;
    const rows = ends.length - 1;
    const noisePerRow = count * plan.shape.sizes.vector;
    const keptRows = Math.min(rows, Math.floor(KEPT_NOISE / noisePerRow));
    const key = [plan.seed, first, count, noisePerRow, ends].join();
    const knownRows = key === this.mergedKey ? keptRows : 0;
    this.mergedKey = key;
    this.merged.reserve(4 * keptRows * noisePerRow);
    this.chunk = undefined;
    this.upload(this.chunkAt, data);
    const cost = (plan.stepCost * ends[rows]) / Math.max(rows, 1);
    const work = { endStep: rows, rowAt: this.chunkAt, endsAt: this.chunkAt + endsAt, keptRows, knownRows };
    this.run({ kernel, buffers: [null, null, this.merged], cost }, work);
  }

  /**
   * Reads back the positions that `look` computed, as one row of coordinates per particle. It reads at most `most`
   * particles, starting at index `from`.
   */
  async readPositions(most = Infinity, from = 0): Promise<Float64Array<ArrayBuffer>> {
    const { origin, sizes } = this.loaded.plan.shape;
    const count = Math.min(this.loaded.count - from, most);
    const padded = await this.positions.read(4 * count * sizes.vector, 4 * from * sizes.vector);
    const positions = new Float64Array(count * sizes.dimension);
    for (let i = 0, at = 0; i < count; i++) {
      for (let j = 0; j < sizes.dimension; j++) positions[at++] = origin[j] + padded[i * sizes.vector + j];
    }
    return positions;
  }

  destroy(): void {
    for (const buffer of [this.table, this.states, this.positions, this.starts, this.merged, this.job])
      buffer.destroy();
  }

  get loaded(): Readonly<NonNullable<GpuCloud["current"]>> {
    if (!this.current) throw new Error("The cloud has no particles yet.");
    return this.current;
  }

  private get chunkAt(): number {
    return this.loaded.plan.endpoints.data.length;
  }

  private get advancePass(): Pass {
    const { kernel, plan } = this.loaded;
    return { kernel, buffers: [this.positions, this.starts], cost: plan.stepCost };
  }

  /**
   * Writes `data` into the table buffer at the offset `at`, counted in floats. Growing the buffer loses its contents,
   * so in that case the data before `at` are uploaded again.
   */
  private upload(at: number, data: Float32Array<ArrayBuffer>): void {
    if (this.table.reserve(4 * (at + data.length)) && at > 0) {
      this.upload(0, this.loaded.plan.endpoints.data);
      if (this.chunk && at > this.chunkAt) this.upload(this.chunkAt, this.chunk.data);
    }
    this.device.queue.writeBuffer(this.table.buffer, 4 * at, data);
  }

  private run({ kernel, buffers, cost }: Pass, given: Partial<typeof NO_WORK>): void {
    const { plan, count, first } = this.loaded;
    const { sizes, rowLength } = plan.shape;
    const work = { ...NO_WORK, ...given };
    const resources = [this.job, this.table, this.states, ...buffers];
    const job = { ...plan.endpoints, ...work, seed: plan.seed, firstNumber: first, particleCount: count };
    const inLanes = { endsAt: work.endsAt / sizes.lane, rowLanes: rowLength / sizes.lane };
    for (const part of dispatchesFor(count, work.firstStep, work.endStep, cost, this.speed?.costPerMillisecond)) {
      const rowAt = (work.rowAt + (part.firstStep - work.firstStep) * rowLength) / sizes.lane;
      this.job.write({ ...job, ...inLanes, ...part, rowAt });
      this.bindings.dispatch(kernel.pipeline, resources, (part.endParticle - part.firstParticle) / kernel.workgroup);
    }
  }
}
