/**
 * Takes one batch of particles through rows of the step table: it draws their noise and calls the integrator's kernel.
 * Starts and ends are not stored. They are drawn again from the same noise whenever a batch is taken up.
 */

import { fillNormals, type ParticleRange } from "../sampling/noise.ts";
import { BATCH, ParticleBatch } from "./batch.ts";
import { drawEndpoints } from "./endpoints.ts";
import type { StepKernel, TableShape } from "./integrator.ts";
import { MergedNoise } from "./merged-noise.ts";
import type { Chunk, LongSteps, StepTable } from "./step-table.ts";

export class Stepper {
  readonly batch: ParticleBatch;
  private readonly shape: TableShape;
  private readonly needsEnd: boolean;
  private readonly takeStep: StepKernel;
  private readonly particles: ParticleRange;
  private readonly noise: Float64Array;

  constructor({ integrator, shape }: StepTable, seed: number) {
    this.batch = new ParticleBatch(shape.sizes);
    this.shape = shape;
    this.needsEnd = integrator.needsEnd;
    this.takeStep = integrator.createKernel(this.batch, shape);
    this.particles = { seed, first: 0, count: 0 };
    this.noise = this.batch.allocate();
  }

  /** Takes up `count` particles from number `first` on, at their starts. */
  begin(first: number, count: number): void {
    const { batch, particles, noise } = this;
    const { hasRandomStart, endpoints, sizes } = this.shape;
    particles.first = first;
    particles.count = batch.count = count;
    if (hasRandomStart) drawEndpoints(batch.start, "start", endpoints, sizes, particles, noise);
    if (this.needsEnd) drawEndpoints(batch.end, "end", endpoints, sizes, particles, noise);
    batch.x.set(batch.start);
  }

  /** Takes the steps `from` to `to − 1`, which `chunk` must hold. */
  advance(chunk: Chunk, from = chunk.first, to = chunk.first + chunk.count): void {
    for (let step = from; step < to; step++) {
      fillNormals(this.noise, BATCH, this.shape.sizes.dimension, this.particles, step);
      this.takeStep(chunk.data, (step - chunk.first) * this.shape.rowLength, this.noise);
    }
  }

  /** Takes all the long steps, from the start. */
  leap({ ends, data }: LongSteps, merged: MergedNoise): void {
    const { rowLength, sizes } = this.shape;
    for (let n = 1; n < ends.length; n++) {
      const noise = merged.over(this.particles, sizes.dimension, ends[n - 1], ends[n], this.noise);
      this.takeStep(data, (n - 1) * rowLength, noise);
    }
  }
}
