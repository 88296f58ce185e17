import type { RunInfo } from "../render/worker/render-worker.ts";
import { Bindings, dispatch, Storage, Uniform } from "./buffers.ts";
import type { MomentRows } from "./pack.ts";
import { WORKGROUP, type ParticleKernels } from "./particle-kernels.ts";
import { sizeOfStruct } from "./struct.ts";

export interface GpuPiece {
  readonly first: number;
  readonly count: number;
  readonly data: Float32Array<ArrayBuffer>;
}

/** Numbers that one dispatch may read or draw, which keeps it far below any driver's watchdog. */
const DISPATCH_COST = 2 ** 29;

/**
 * Particles in GPU memory. The table buffer holds the endpoints, then one piece of the step table, then the rows of the
 * moment that is shown.
 */
export class GpuCloud {
  readonly sprites: Storage;
  private readonly device: GPUDevice;
  private readonly table: Storage;
  private readonly states: Storage;
  private readonly positions: Storage;
  private readonly job: Uniform;
  private readonly bindings: Record<keyof ParticleKernels, Bindings>;
  private current?: { run: RunInfo; count: number; kernels: ParticleKernels };
  private piece?: GpuPiece;

  constructor(device: GPUDevice) {
    this.device = device;
    [this.table, this.states, this.positions, this.sprites] = ["table", "states", "positions", "sprites"].map(
      (label) => new Storage(device, label),
    );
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
    this.piece = undefined;
    this.upload(0, new Float32Array(run.shape.endpoints.data));
  }

  holds(step: number): boolean {
    return this.piece !== undefined && step >= this.piece.first && step < this.piece.first + this.piece.count;
  }

  loadPiece(piece: GpuPiece): void {
    this.piece = piece;
    this.upload(this.pieceAt, piece.data);
  }

  /** Takes the steps `from` to `to − 1`, which the loaded piece must hold. */
  advance(from: number, to: number): void {
    const rowAt = this.pieceAt + (from - (this.piece?.first ?? 0)) * this.loaded.run.shape.rowLength;
    this.run("advance", from, to, { rowAt, steeringAt: 0, legendAt: 0 });
  }

  /** Fills the positions and the sprites. */
  show({ data, legendAt, partialAt, firstStep, endStep }: MomentRows): void {
    const at = this.pieceAt + (this.piece?.data.length ?? 0);
    this.upload(at, data);
    this.run("show", firstStep, endStep, { rowAt: at + partialAt, steeringAt: at, legendAt: at + legendAt });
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

  destroy(): void {
    for (const buffer of [this.table, this.states, this.positions, this.sprites, this.job]) buffer.destroy();
  }

  private get loaded(): NonNullable<GpuCloud["current"]> {
    if (!this.current) throw new Error("The cloud has no run yet.");
    return this.current;
  }

  private get pieceAt(): number {
    return this.loaded.run.shape.endpoints.data.length;
  }

  /** Writes at a place counted in numbers, and restores what lay before it if the buffer had to grow. */
  private upload(at: number, data: Float32Array<ArrayBuffer>): void {
    if (this.table.reserve(4 * (at + data.length)) && at > 0) {
      this.upload(0, new Float32Array(this.loaded.run.shape.endpoints.data));
      if (this.piece && at > this.pieceAt) this.upload(this.pieceAt, this.piece.data);
    }
    this.device.queue.writeBuffer(this.table.buffer, 4 * at, data);
  }

  private run(
    kernel: keyof ParticleKernels,
    firstStep: number,
    endStep: number,
    places: Record<"rowAt" | "steeringAt" | "legendAt", number>,
  ): void {
    const { run, count, kernels } = this.loaded;
    const { sizes, rowLength, endpoints } = run.shape;
    const outputs = kernel === "show" ? [this.positions, this.sprites] : [];
    const buffers = [this.job, this.table, this.states, ...outputs].map(({ buffer }) => buffer);
    const group = this.bindings[kernel].of(kernels[kernel], buffers);
    const job = {
      ...endpoints,
      seed: run.seed,
      firstStep,
      endStep,
      rowLanes: rowLength / sizes.lane,
      rowAt: places.rowAt / sizes.lane,
      steeringAt: places.steeringAt / sizes.lane,
      legendAt: places.legendAt / sizes.lane,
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
