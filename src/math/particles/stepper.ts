import { Draw, fillNormals, uniformPair, type Batch } from "../sampling/noise.ts";
import { BATCH, BatchAlgebra } from "./batch.ts";
import { EulerKernel } from "./drift-kernel.ts";
import type { NoiseCache } from "./noise-cache.ts";
import type { Piece, TableShape } from "./step-table.ts";

/** Moves one batch of particles at a time. Starts and ends are drawn again from the noise, not stored. */
export class Mover {
  /** Positions relative to the table's origin. */
  readonly x: Float64Array;
  /** Starts relative to the table's origin. */
  readonly start: Float64Array;
  readonly euler: EulerKernel;
  private readonly end: Float64Array;
  private readonly noise: Float64Array;
  private readonly next: Float64Array;
  private readonly algebra: BatchAlgebra;
  private readonly shape: TableShape;
  private readonly batch: Batch;
  private readonly cache?: NoiseCache;

  constructor(shape: TableShape, seed: number, cache?: NoiseCache) {
    const algebra = new BatchAlgebra(shape.sizes);
    this.algebra = algebra;
    this.shape = shape;
    this.batch = { seed, first: 0, count: 0 };
    this.cache = cache;
    cache?.prepare(seed, shape.sizes.dimension);
    this.euler = new EulerKernel(algebra, shape);
    [this.x, this.start, this.end, this.noise, this.next] = Array.from({ length: 5 }, () => algebra.allocate());
  }

  /** Takes up `count` particles from number `first` on, at their starts. */
  begin(first: number, count: number): void {
    const { spread, integrator, endpoints } = this.shape;
    this.batch.first = first;
    this.batch.count = this.algebra.count = count;
    if (spread) this.drawEndpoints(this.start, "start", 0, endpoints.sourceCount);
    if (integrator === "exact") this.drawEndpoints(this.end, "end", endpoints.sourceCount, endpoints.targetCount);
    this.x.set(this.start);
  }

  /** Takes the steps `from` to `to − 1`, which `piece` must hold. */
  advance(piece: Piece, from = piece.first, to = piece.first + piece.count): void {
    const { integrator, rowLength } = this.shape;
    for (let step = from; step < to; step++) {
      const row = (step - piece.first) * rowLength;
      const noise = this.cache?.find(this.batch, step) ?? this.drawNoise(step);
      if (integrator === "euler") this.euler.step(this.x, this.start, noise, piece.data, row);
      else this.exactStep(noise, piece.data, row);
    }
  }

  private drawNoise(step: number): Float64Array {
    fillNormals(this.noise, BATCH, this.shape.sizes.dimension, this.batch, step);
    this.cache?.offer(this.batch, step, this.noise);
    return this.noise;
  }

  /** Reads a row in the layout of `exact-row.ts`, as `exact.wgsl` does. */
  private exactStep(noise: Float64Array, table: Float64Array, row: number): void {
    const { algebra, next } = this;
    const { matrix } = algebra.sizes;
    algebra.addProduct(next.fill(0), this.x, table, row, 1);
    algebra.addProduct(next, this.end, table, row + matrix, 1);
    algebra.addProduct(next, noise, table, row + 2 * matrix, 1);
    algebra.shift(this.x, next, table, row + 3 * matrix, 1);
  }

  /** Reads the layout of `endpoints.ts`, as `endpoints.wgsl` does. */
  private drawEndpoints(out: Float64Array, which: "start" | "end", firstChoice: number, choices: number): void {
    const { data, sourceCount, targetCount } = this.shape.endpoints;
    const { dimension, lane, vector, matrix } = this.shape.sizes;
    const { seed, first, count } = this.batch;
    const stride = lane + vector;
    fillNormals(this.noise, BATCH, dimension, this.batch, Draw[which]);
    for (let i = 0; i < count; i++) {
      const uniform = uniformPair(seed, first + i, Draw.choices)[which === "start" ? 0 : 1];
      let [low, high] = [firstChoice, firstChoice + choices - 1];
      while (low < high) {
        const middle = (low + high) >> 1;
        if (uniform < data[middle * stride]) high = middle;
        else low = middle + 1;
      }
      const factor = (sourceCount + targetCount) * stride + data[low * stride + 1] * matrix;
      for (let row = 0; row < dimension; row++) {
        let value = data[low * stride + lane + row];
        for (let j = 0; j <= row; j++) value += data[factor + j * vector + row] * this.noise[j * BATCH + i];
        out[row * BATCH + i] = value;
      }
    }
  }
}
