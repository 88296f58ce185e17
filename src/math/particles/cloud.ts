/**
 * A cloud of particles on the CPU, in float64, that can be asked for its positions at any time.
 *
 * Only the current state is stored, and not the paths. Going back in time replays the same noise from the start. The
 * particles' starts and ends are not stored either: they are drawn again from the same seed whenever a batch is loaded.
 */

import { rowsOf } from "../linalg/vector.ts";
import { fillNormals } from "../sampling/noise.ts";
import { BATCH, ParticleBatch } from "../stepping/batch.ts";
import type { StepKernel } from "../stepping/scheme.ts";
import { drawEndpoints } from "./endpoints.ts";
import type { MergedNoise } from "./long-steps.ts";
import type { Chunk, StepTable } from "./step-table.ts";

export interface Particles {
  readonly seed: number;
  readonly count: number;
  /**
   * The number of the first particle. A particle's path depends on its number, and never on how many particles there
   * are.
   */
  readonly first?: number;
}

/**
 * Called once for each batch, while `Cloud.batch` holds that batch. `offset` is the index within the cloud of the
 * batch's first particle.
 */
type BatchCallback = (offset: number) => void;

export class Cloud {
  readonly count: number;
  /** The working buffer, into which each batch of particles is loaded in turn. */
  readonly batch: ParticleBatch;
  /** How many whole steps the particles have taken. */
  step = 0;
  private readonly first: number;
  private readonly takeStep: StepKernel;
  private readonly noise: Float64Array;
  /** The saved state of each batch after `step` steps. */
  private readonly states: Float64Array[] = [];

  constructor(
    readonly table: StepTable,
    { seed, count, first = 0 }: Particles,
  ) {
    this.count = count;
    this.first = first;
    this.batch = new ParticleBatch(table.shape.sizes, table.scheme.memory);
    this.batch.seed = seed;
    this.takeStep = table.scheme.createKernel(this.batch);
    this.noise = this.batch.allocate();
  }

  moveTo(goal: number): void {
    if (goal < this.step) this.step = 0;
    while (this.step < goal) {
      const chunk = this.table.chunkWith(this.step);
      const to = Math.min(goal, chunk.first + chunk.count);
      this.moveBatches(to, () => this.advanceBatch(chunk, this.step, to));
    }
  }

  /**
   * Moves the particles from the start to the end, and calls `visit` with each batch at the start and after each step.
   */
  followPaths(visit: (stepsTaken: number, offset: number) => void, onProgress?: (share: number) => void): void {
    const { table } = this;
    this.step = 0;
    while (this.step < table.steps) {
      const chunk = table.chunkWith(this.step);
      const to = chunk.first + chunk.count;
      this.moveBatches(to, (offset) => {
        if (this.step === 0) visit(0, offset);
        for (let step = this.step; step < to; step++) {
          this.advanceBatch(chunk, step, step + 1);
          visit(step + 1, offset);
        }
      });
      onProgress?.(to / table.steps);
    }
  }

  /**
   * Replays the particles from time 0 to step `goal`, merging `stride` or more steps into one. The result only
   * approximates that of `moveTo`, and is meant for previews during a drag.
   */
  takeLongSteps(goal: number, stride: number, merged: MergedNoise): void {
    const { ends, data } = this.table.longSteps(goal, stride);
    const { rowLength, sizes } = this.table.shape;
    merged.makeRoom();
    this.step = 0;
    this.moveBatches(goal, () => {
      for (let n = 0; n < ends.length - 1; n++) {
        const noise = merged.over(this.batch, sizes.dimension, ends[n], ends[n + 1], this.noise);
        this.takeStep(data, n * rowLength, noise, ends[n]);
      }
    });
  }

  /**
   * Calls `read` for each batch, with the particles at exactly `time`. If `time` lies between grid times, a partial
   * step is taken and then discarded, so reading never changes the paths.
   */
  readAt(time: number, read: BatchCallback, count = this.count): void {
    this.moveTo(this.table.stepsBefore(time));
    const partial = this.table.partialStep(time);
    this.forEachBatch((offset) => {
      this.advanceBatch(partial, partial.first, partial.first + partial.count);
      read(offset);
    }, count);
  }

  /**
   * The positions at `time` of the first `most` particles (by default all), as a flat array with d coordinates per
   * particle.
   */
  positionsAt(time: number, most = this.count): Float64Array<ArrayBuffer> {
    const { batch } = this;
    const { origin } = this.table.shape;
    const wanted = Math.min(most, this.count);
    const positions = new Float64Array(wanted * origin.length);
    const copy: BatchCallback = (offset) =>
      origin.forEach((shift, j) => {
        for (let i = 0; i < batch.count; i++)
          positions[(offset + i) * origin.length + j] = shift + batch.x[j * BATCH + i];
      });
    this.readAt(time, copy, wanted);
    return positions;
  }

  pointsAt(time: number): number[][] {
    return rowsOf(this.positionsAt(time), this.table.shape.sizes.dimension);
  }

  /** Takes the steps `from` to `to − 1`, which `chunk` must hold. */
  private advanceBatch(chunk: Chunk, from: number, to: number): void {
    const { rowLength, sizes } = this.table.shape;
    for (let step = from; step < to; step++) {
      fillNormals(this.noise, BATCH, sizes.dimension, this.batch, step);
      this.takeStep(chunk.data, (step - chunk.first) * rowLength, this.noise, step);
    }
  }

  private moveBatches(to: number, move: BatchCallback): void {
    const { state } = this.batch;
    this.forEachBatch((offset) => {
      move(offset);
      (this.states[offset / BATCH] ??= new Float64Array(state.length)).set(state);
    });
    this.step = to;
  }

  private forEachBatch(work: BatchCallback, count = this.count): void {
    const { batch, noise } = this;
    const { shape, scheme, endpoints } = this.table;
    for (let offset = 0; offset < count; offset += BATCH) {
      batch.first = this.first + offset;
      batch.count = Math.min(BATCH, count - offset);
      if (shape.hasRandomStart) drawEndpoints(batch.start, "start", endpoints, shape.sizes, batch, noise);
      if (scheme.needsEnd) drawEndpoints(batch.end, "end", endpoints, shape.sizes, batch, noise);
      if (this.step > 0) batch.state.set(this.states[offset / BATCH]);
      else batch.state.fill(0).set(batch.start);
      work(offset);
    }
  }
}
