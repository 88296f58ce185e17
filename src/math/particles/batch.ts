import type { Sizes } from "./table-layout.ts";

/**
 * The CPU moves particles in batches, stored coordinate by coordinate: coordinate j of particle i is at j · BATCH + i.
 * Every inner loop then runs along a batch, whatever the dimension, and a zero in a matrix costs nothing.
 */
export const BATCH = 256;

export class BatchAlgebra {
  readonly sizes: Sizes;
  /** How many particles of the batch are in use. */
  count = BATCH;

  constructor(sizes: Sizes) {
    this.sizes = sizes;
  }

  allocate(): Float64Array {
    return new Float64Array(this.sizes.vector * BATCH);
  }

  /** out = input + factor · the table's vector */
  shift(out: Float64Array, input: Float64Array, table: Float64Array, at: number, factor: number): void {
    for (let j = 0; j < this.sizes.dimension; j++) {
      const value = factor * table[at + j];
      for (let i = j * BATCH, end = i + this.count; i < end; i++) out[i] = input[i] + value;
    }
  }

  /** out += factor · the table's matrix · input */
  addProduct(out: Float64Array, input: Float64Array, table: Float64Array, at: number, factor: number): void {
    const { dimension, vector } = this.sizes;
    const { count } = this;
    for (let column = 0; column < dimension; column++) {
      for (let row = 0; row < dimension; row++) {
        const entry = factor * table[at + column * vector + row];
        if (entry === 0) continue;
        const [to, from] = [row * BATCH, column * BATCH];
        for (let i = 0; i < count; i++) out[to + i] += entry * input[from + i];
      }
    }
  }
}
