/**
 * The particles that the CPU moves together, and the vector arithmetic that kernels do on them.
 *
 * A "batch vector" holds one d-vector per particle, stored coordinate by coordinate: coordinate j of particle i is at
 * index j · BATCH + i. Every inner loop then runs over the particles, whatever the dimension, and a zero entry in a
 * matrix skips a whole loop.
 */

import { range } from "../linalg/vector.ts";
import { stepChance } from "../sampling/noise.ts";
import type { Sizes } from "./table-layout.ts";

/** Particles per batch. */
export const BATCH = 256;

export class ParticleBatch {
  /** How many particles of the batch are in use. */
  count = BATCH;
  /** The number of the batch's first particle. The particle numbers and the seed determine the noise. */
  first = 0;
  seed = 0;
  /** Everything that must be kept between steps, in one array: first `x`, and then the vectors of `memory`. */
  readonly state: Float64Array;
  /**
   * The current positions X. Like the starts and ends, they are measured from the step table's origin, which is the
   * source's mean.
   */
  readonly x: Float64Array;
  /** The batch vectors that the scheme keeps from step to step. They are zero before the first step. */
  readonly memory: readonly Float64Array[];
  /** Each particle's position z at time 0. */
  readonly start: Float64Array;
  /** Each particle's final position y. It is drawn in advance, and only if the scheme needs it. */
  readonly end: Float64Array;

  constructor(
    readonly sizes: Sizes,
    memory = 0,
  ) {
    const length = sizes.vector * BATCH;
    this.state = new Float64Array((1 + memory) * length);
    [this.x, ...this.memory] = range(1 + memory).map((n) => this.state.subarray(n * length, (n + 1) * length));
    this.start = this.allocate();
    this.end = this.allocate();
  }

  /** A uniform random number for particle i of the batch at this step, independent of other particles and steps. */
  chanceAt(i: number, step: number): number {
    return stepChance(this.seed, this.first + i, step);
  }

  /** Allocates a batch vector of zeros. A kernel should allocate its vectors once, and not in every step. */
  allocate(): Float64Array {
    return new Float64Array(this.sizes.vector * BATCH);
  }

  /**
   * out += a · u + b · v, for batch vectors u and v. If b and v are omitted, out += a · u. To copy a vector, use
   * `out.set(u)`.
   */
  addCombination(out: Float64Array, a: number, u: Float64Array, b = 0, v = u): void {
    const { count, sizes } = this;
    for (let from = 0; from < sizes.dimension * BATCH; from += BATCH) {
      for (let i = from; i < from + count; i++) out[i] += a * u[i] + b * v[i];
    }
  }

  /** For each particle, out = input + factor · v, where the vector v is stored from `table[at]`. */
  shift(out: Float64Array, input: Float64Array, table: Float64Array, at: number, factor: number): void {
    for (let j = 0; j < this.sizes.dimension; j++) {
      const value = factor * table[at + j];
      for (let i = j * BATCH, end = i + this.count; i < end; i++) out[i] = input[i] + value;
    }
  }

  /** For each particle, out += factor · M · input, where the matrix M is stored from `table[at]`. */
  addProduct(out: Float64Array, input: Float64Array, table: Float64Array, at: number, factor: number): void {
    const { dimension, vector } = this.sizes;
    const { count } = this;
    for (let column = 0; column < dimension; column++) {
      for (let row = 0; row < dimension; row++) {
        const entry = factor * table[at + column * vector + row];
        if (entry === 0) continue;
        const to = row * BATCH;
        const from = column * BATCH;
        for (let i = 0; i < count; i++) out[to + i] += entry * input[from + i];
      }
    }
  }
}
