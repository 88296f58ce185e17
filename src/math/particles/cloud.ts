/**
 * A cloud of particles on the CPU, in float64, that can be asked for its positions at any time.
 *
 * Only the present positions are stored, and not the paths. Going back in time replays the same
 * noise from the start.
 */

import { rowsOf } from "../linalg/vector.ts";
import { BATCH, type ParticleBatch } from "./batch.ts";
import { MergedNoise } from "./merged-noise.ts";
import type { StepTable } from "./step-table.ts";
import { Stepper } from "./stepper.ts";

export interface Particles {
  readonly seed: number;
  readonly count: number;
  /** The number of the first particle. A path depends on its number, never on how many others there are. */
  readonly first?: number;
}

type BatchCallback = (batch: ParticleBatch, offset: number) => void;

export class Cloud {
  readonly table: StepTable;
  readonly count: number;
  /** How many whole steps the particles have taken. */
  step = 0;
  private readonly seed: number;
  private readonly first: number;
  private readonly stepper: Stepper;
  /** Per batch, its positions after `step` steps. */
  private readonly batches: Float64Array[] = [];

  constructor(table: StepTable, { seed, count, first = 0 }: Particles) {
    this.table = table;
    this.count = count;
    this.seed = seed;
    this.first = first;
    this.stepper = new Stepper(table, seed);
  }

  moveTo(goal: number): void {
    if (goal < this.step) this.step = 0;
    while (this.step < goal) {
      const chunk = this.table.chunkWith(this.step);
      const to = Math.min(goal, chunk.first + chunk.count);
      this.moveBatches(to, () => this.stepper.advance(chunk, this.step, to));
    }
  }

  /** From the start to about where `moveTo` would lead, `stride` steps at a time. It is for pictures during a drag. */
  leapTo(goal: number, stride: number, noise: MergedNoise): void {
    const steps = this.table.longSteps(goal, stride);
    noise.makeRoom();
    this.step = 0;
    this.moveBatches(goal, () => this.stepper.leap(steps, noise));
  }

  /**
   * Calls `read` with each batch at exactly `time`, and the index of its first particle in the cloud. That may take a
   * partial step, from which the paths do not continue: looking never changes them.
   */
  readAt(time: number, read: BatchCallback, count = this.count): void {
    this.moveTo(this.table.stepsBefore(time));
    const partial = this.table.partialStep(time);
    this.forEachBatch((batch, offset) => {
      this.stepper.advance(partial);
      read(batch, offset);
    }, count);
  }

  /** One row of d coordinates for each particle, or for the first `most`. */
  positionsAt(time: number, most = this.count): Float64Array<ArrayBuffer> {
    const [{ origin }, wanted] = [this.table.shape, Math.min(most, this.count)];
    const positions = new Float64Array(wanted * origin.length);
    const copy: BatchCallback = ({ x, count }, offset) =>
      origin.forEach((shift, j) => {
        for (let i = 0; i < count; i++) positions[(offset + i) * origin.length + j] = shift + x[j * BATCH + i];
      });
    this.readAt(time, copy, wanted);
    return positions;
  }

  pointsAt(time: number): number[][] {
    return rowsOf(this.positionsAt(time), this.table.shape.sizes.dimension);
  }

  private moveBatches(to: number, move: () => void): void {
    this.forEachBatch(({ x }, offset) => {
      move();
      (this.batches[offset / BATCH] ??= new Float64Array(x.length)).set(x);
    });
    this.step = to;
  }

  private forEachBatch(work: BatchCallback, count = this.count): void {
    for (let offset = 0; offset < count; offset += BATCH) {
      this.stepper.begin(this.first + offset, Math.min(BATCH, count - offset));
      if (this.step > 0) this.stepper.batch.x.set(this.batches[offset / BATCH]);
      work(this.stepper.batch, offset);
    }
  }
}
