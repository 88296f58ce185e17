/**
 * Evaluates a pair list in float64, one particle at a time. `pair-list.ts` has the formulas. A particle costs O(d²) per
 * pair, and most of the time goes to the few pairs that are near it.
 */

import { BATCH, type ParticleBatch } from "./batch.ts";
import { PAIR, PAIR_HEAD, PAIR_NOISE } from "./pair-list.ts";
import type { Sizes } from "./table-layout.ts";

/** A pair whose logit is this far below the largest has a share of 10⁻¹⁰, less than the pairs that are left out. */
const NEGLIGIBLE = 23;

export class PairKernel {
  /** After `weigh`, the pairs that count, and the responsibility of each. */
  near = new Int32Array();
  shares = new Float64Array();
  private readonly sizes: Sizes;
  private readonly head: { count: number; length: number };
  private readonly pair: ReturnType<typeof PAIR.offsets>;
  private readonly point: Float64Array;
  private readonly offset: Float64Array;
  private logits = new Float64Array();

  constructor(sizes: Sizes) {
    this.sizes = sizes;
    // Copied into literals, whose fields V8 reads several times faster than those of a record's offsets.
    const [head, { logWeight, mean, precision, b, A, length }] = [PAIR_HEAD.offsets(sizes), PAIR.offsets(sizes)];
    this.head = { count: head.count, length: head.length };
    this.pair = { logWeight, mean, precision, b, A, length };
    this.point = new Float64Array(sizes.vector);
    this.offset = new Float64Array(sizes.vector);
  }

  /** Where the list that begins at `table[list]` ends. */
  endOf(table: Float64Array, list: number): number {
    return list + this.head.length + (table[list + this.head.count] | 0) * this.pair.length;
  }

  /** Takes up particle i of the batch vector x. Returns how many entries of `near` and `shares` are its. */
  weigh(table: Float64Array, list: number, x: Float64Array, i: number): number {
    const count = table[list + this.head.count] | 0;
    if (this.logits.length < count) this.makeRoom(count);
    const { logits, near, shares, point } = this;
    for (let j = 0; j < this.sizes.dimension; j++) point[j] = x[j * BATCH + i];
    const first = list + this.head.length;
    const top =
      this.sizes.lane === 2
        ? this.planeLogits(table, first, count, point[0], point[1])
        : this.spaceLogits(table, first, count);
    let used = 0;
    let total = 0;
    for (let k = 0; k < count; k++) {
      if (logits[k] < top - NEGLIGIBLE) continue;
      near[used] = k;
      total += shares[used++] = logits[k] === top ? 1 : Math.exp(logits[k] - top);
    }
    for (let n = 0, scale = 1 / total; n < used; n++) shares[n] *= scale;
    return used;
  }

  /** Adds `factor` times pair k's affine map, at the particle that was weighed last, to particle i of `out`. */
  addMap(table: Float64Array, list: number, k: number, factor: number, out: Float64Array, i: number): void {
    const { point, pair, sizes } = this;
    const at = list + this.head.length + k * pair.length;
    const mean = at + pair.mean;
    const b = at + pair.b;
    const A = at + pair.A;
    if (sizes.lane === 2) {
      const dx = point[0] - table[mean];
      const dy = point[1] - table[mean + 1];
      out[i] += factor * (table[b] + table[A] * dx + table[A + 2] * dy);
      out[BATCH + i] += factor * (table[b + 1] + table[A + 1] * dx + table[A + 3] * dy);
      return;
    }
    for (let row = 0; row < sizes.dimension; row++) {
      let value = table[b + row];
      for (let j = 0; j < sizes.dimension; j++)
        value += table[A + j * sizes.vector + row] * (point[j] - table[mean + j]);
      out[row * BATCH + i] += factor * value;
    }
  }

  /** Writes the summed field at each of the first `count` particles of x into `out`. */
  average(table: Float64Array, list: number, x: Float64Array, count: number, out: Float64Array): Float64Array {
    if (this.sizes.lane === 2) return this.planeAverage(table, list, x, count, out);
    out.fill(0);
    for (let i = 0; i < count; i++) {
      const used = this.weigh(table, list, x, i);
      for (let n = 0; n < used; n++) this.addMap(table, list, this.near[n], this.shares[n], out, i);
    }
    return out;
  }

  /** Each particle draws one pair by its responsibilities, and goes where that pair's map and noise take it. */
  jump(table: Float64Array, list: number, batch: ParticleBatch, noise: Float64Array, step: number): void {
    const { dimension, vector } = this.sizes;
    const { L, length } = PAIR_NOISE.offsets(this.sizes);
    for (let i = 0; i < batch.count; i++) {
      const used = this.weigh(table, list, batch.x, i);
      let n = 0;
      for (let left = batch.chanceAt(i, step); n < used - 1 && left >= this.shares[n]; n++) left -= this.shares[n];
      const factor = this.endOf(table, list) + this.near[n] * length + L;
      for (let row = 0; row < dimension; row++) {
        let scatter = 0;
        for (let j = 0; j < dimension; j++) scatter += table[factor + j * vector + row] * noise[j * BATCH + i];
        batch.x[row * BATCH + i] = scatter;
      }
      this.addMap(table, list, this.near[n], 1, batch.x, i);
    }
  }

  /** The same as the loop in `average`, with the sums in registers. Drags wait for this one. */
  private planeAverage(
    table: Float64Array,
    list: number,
    x: Float64Array,
    count: number,
    out: Float64Array,
  ): Float64Array {
    const [pairs, first] = [table[list + this.head.count] | 0, list + this.head.length];
    if (this.logits.length < pairs) this.makeRoom(pairs);
    const { logits } = this;
    const { mean, b, A, length } = this.pair;
    for (let i = 0; i < count; i++) {
      const px = x[i];
      const py = x[BATCH + i];
      const top = this.planeLogits(table, first, pairs, px, py);
      let total = 0;
      let across = 0;
      let up = 0;
      for (let k = 0; k < pairs; k++) {
        const lag = top - logits[k];
        if (lag > NEGLIGIBLE) continue;
        const at = first + k * length;
        const share = lag === 0 ? 1 : Math.exp(-lag);
        const dx = px - table[at + mean];
        const dy = py - table[at + mean + 1];
        total += share;
        across += share * (table[at + b] + table[at + A] * dx + table[at + A + 2] * dy);
        up += share * (table[at + b + 1] + table[at + A + 1] * dx + table[at + A + 3] * dy);
      }
      out[i] = across / total;
      out[BATCH + i] = up / total;
    }
    return out;
  }

  private makeRoom(count: number): void {
    [this.logits, this.shares, this.near] = [new Float64Array(count), new Float64Array(count), new Int32Array(count)];
  }

  /** Both fill `logits`, and return the largest. In the plane the general loops would cost more than the arithmetic. */
  private planeLogits(table: Float64Array, first: number, count: number, x: number, y: number): number {
    const { logits } = this;
    const { logWeight, mean, precision, length } = this.pair;
    let top = -Infinity;
    for (let k = 0, at = first; k < count; k++, at += length) {
      const dx = x - table[at + mean];
      const dy = y - table[at + mean + 1];
      const P = at + precision;
      const logit =
        table[at + logWeight] - dx * (0.5 * table[P] * dx + table[P + 1] * dy) - 0.5 * table[P + 3] * dy * dy;
      logits[k] = logit;
      if (logit > top) top = logit;
    }
    return top;
  }

  private spaceLogits(table: Float64Array, first: number, count: number): number {
    const { logits, point, offset } = this;
    const { dimension, vector } = this.sizes;
    const { logWeight, mean, precision, length } = this.pair;
    let top = -Infinity;
    for (let k = 0, at = first; k < count; k++, at += length) {
      let logit = table[at + logWeight];
      for (let j = 0, column = at + precision; j < dimension; j++, column += vector) {
        offset[j] = point[j] - table[at + mean + j];
        let product = 0.5 * table[column + j] * offset[j];
        for (let row = 0; row < j; row++) product += table[column + row] * offset[row];
        logit -= product * offset[j];
      }
      logits[k] = logit;
      if (logit > top) top = logit;
    }
    return top;
  }
}
