/**
 * Takes one batch of particles through rows of the step table: it draws their noise and calls the scheme's kernel.
 * Starts and ends are not stored. They are drawn again from the same noise whenever a batch is taken up.
 */

import { fillNormals } from "../sampling/noise.ts";
import { BATCH, ParticleBatch } from "./batch.ts";
import { drawEndpoints, type Endpoints } from "./endpoints.ts";
import type { StepKernel, TableShape } from "./integrator.ts";
import { MergedNoise } from "./merged-noise.ts";
import type { Chunk, LongSteps, StepTable } from "./step-table.ts";

export class Stepper {
  readonly batch: ParticleBatch;
  private readonly shape: TableShape;
  private readonly endpoints: Endpoints;
  private readonly needsEnd: boolean;
  private readonly takeStep: StepKernel;
  private readonly noise: Float64Array;

  constructor({ scheme, shape, endpoints }: StepTable, seed: number) {
    this.batch = new ParticleBatch(shape.sizes);
    this.shape = shape;
    this.endpoints = endpoints;
    this.needsEnd = scheme.needsEnd;
    this.takeStep = scheme.createKernel(this.batch, shape);
    this.batch.seed = seed;
    this.noise = this.batch.allocate();
  }

  /** Takes up `count` particles from number `first` on, at their starts. */
  begin(first: number, count: number): void {
    const { batch, noise, endpoints } = this;
    const { hasRandomStart, sizes } = this.shape;
    batch.first = first;
    batch.count = count;
    if (hasRandomStart) drawEndpoints(batch.start, "start", endpoints, sizes, batch, noise);
    if (this.needsEnd) drawEndpoints(batch.end, "end", endpoints, sizes, batch, noise);
    batch.x.set(batch.start);
  }

  /** Takes the steps `from` to `to − 1`, which `chunk` must hold. */
  advance(chunk: Chunk, from = chunk.first, to = chunk.first + chunk.count): void {
    for (let step = from; step < to; step++) {
      fillNormals(this.noise, BATCH, this.shape.sizes.dimension, this.batch, step);
      this.takeStep(chunk.data, (step - chunk.first) * this.shape.rowLength, this.noise, step);
    }
  }

  /** Takes all the long steps, from the start. */
  leap({ ends, data }: LongSteps, merged: MergedNoise): void {
    const { rowLength, sizes } = this.shape;
    for (let n = 1; n < ends.length; n++) {
      const noise = merged.over(this.batch, sizes.dimension, ends[n - 1], ends[n], this.noise);
      this.takeStep(data, (n - 1) * rowLength, noise, ends[n - 1]);
    }
  }
}
