/**
 * Evaluates a pair list in float64, one particle at a time. `pair-list.ts` has the formulas. A particle costs O(d²) per
 * run of pairs from one group, and O(d) per pair.
 */

import { BATCH, type ParticleBatch } from "../stepping/batch.ts";
import type { Sizes } from "../stepping/table-layout.ts";
import { PAIR, PAIR_GROUP, PAIR_HEAD, PAIR_NOISE } from "./pair-list.ts";

/** A pair whose logit is this far below the largest has a share of 10⁻¹⁰, less than the pairs that are left out. */
const NEGLIGIBLE = 23;

export class PairKernel {
  /** After `weigh`, the pairs that count, and the responsibility of each. */
  near = new Int32Array();
  shares = new Float64Array();
  private readonly head: ReturnType<typeof PAIR_HEAD.offsets>;
  private readonly pair: ReturnType<typeof PAIR.offsets>;
  private readonly group: ReturnType<typeof PAIR_GROUP.offsets>;
  /** The position x of the particle that was weighed last. */
  private readonly point: Float64Array;
  /** The result of `multiply`. */
  private readonly product: Float64Array;
  private logits = new Float64Array();

  constructor(private readonly sizes: Sizes) {
    this.head = PAIR_HEAD.offsets(sizes);
    this.pair = PAIR.offsets(sizes);
    this.group = PAIR_GROUP.offsets(sizes);
    this.point = new Float64Array(sizes.vector);
    this.product = new Float64Array(sizes.vector);
  }

  /** Takes up particle i of the batch vector x. Returns how many entries of `near` and `shares` belong to it. */
  weigh(table: Float64Array, list: number, x: Float64Array, i: number): number {
    const count = this.makeRoom(table, list);
    const { logits, near, shares, point } = this;
    for (let j = 0; j < this.sizes.dimension; j++) point[j] = x[j * BATCH + i];
    const top =
      this.sizes.lane === 2
        ? this.planeLogits(table, list, count, point[0], point[1])
        : this.spaceLogits(table, list, count);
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

  /** The variance among the pairs' maps at particle i of x, under their responsibilities, summed over the coordinates. */
  variance(table: Float64Array, list: number, x: Float64Array, i: number): number {
    const used = this.weigh(table, list, x, i);
    const { near, shares, point } = this;
    const { dimension, vector } = this.sizes;
    const { group, c, length } = this.pair;
    const first = this.pairAt(list, 0);
    const gains = list + this.group.A;
    let variance = 0;
    for (let row = 0; used > 1 && row < dimension; row++) {
      let mean = 0;
      let square = 0;
      for (let n = 0; n < used; n++) {
        const at = first + near[n] * length;
        const A = gains + (table[at + group] | 0) + row;
        let value = table[at + c + row];
        for (let j = 0; j < dimension; j++) value += table[A + j * vector] * point[j];
        mean += shares[n] * value;
        square += shares[n] * value * value;
      }
      variance += square - mean * mean;
    }
    return variance;
  }

  /** Overwrites `out` with the summed field at each of the first `count` particles of x. */
  average(table: Float64Array, list: number, x: Float64Array, count: number, out: Float64Array): void {
    if (this.sizes.lane === 2) return this.planeAverage(table, list, x, count, out);
    out.fill(0);
    for (let i = 0; i < count; i++) {
      const used = this.weigh(table, list, x, i);
      const { near, shares } = this;
      for (let n = 0, groupShare = 0; n < used; n++) {
        const pair = this.pairAt(list, near[n]);
        const group = this.groupOf(table, list, pair);
        this.addVector(table, pair + this.pair.c, shares[n], out, i);
        groupShare += shares[n];
        if (n + 1 < used && this.groupOf(table, list, this.pairAt(list, near[n + 1])) === group) continue;
        this.addGain(table, group, groupShare, out, i);
        groupShare = 0;
      }
    }
  }

  /** Each particle draws one pair by its responsibilities, and goes where that pair's map and noise take it. */
  jump(table: Float64Array, list: number, batch: ParticleBatch, noise: Float64Array, step: number): void {
    const { dimension, vector } = this.sizes;
    const L = this.group.length + PAIR_NOISE.offsets(this.sizes).L;
    for (let i = 0; i < batch.count; i++) {
      const used = this.weigh(table, list, batch.x, i);
      let n = 0;
      for (let left = batch.chanceAt(i, step); n < used - 1 && left >= this.shares[n]; n++) left -= this.shares[n];
      const pair = this.pairAt(list, this.near[n]);
      const group = this.groupOf(table, list, pair);
      for (let row = 0; row < dimension; row++) {
        let scatter = 0;
        for (let j = 0; j <= row; j++) scatter += table[group + L + j * vector + row] * noise[j * BATCH + i];
        batch.x[row * BATCH + i] = scatter;
      }
      this.addVector(table, pair + this.pair.c, 1, batch.x, i);
      this.addGain(table, group, 1, batch.x, i);
    }
  }

  private pairAt(list: number, k: number): number {
    return list + this.head.length + k * this.pair.length;
  }

  private groupOf(table: Float64Array, list: number, pair: number): number {
    return list + (table[pair + this.pair.group] | 0);
  }

  /** Returns how many pairs the list has. */
  private makeRoom(table: Float64Array, list: number): number {
    const count = table[list + this.head.count] | 0;
    if (this.logits.length >= count) return count;
    this.logits = new Float64Array(count);
    this.shares = new Float64Array(count);
    this.near = new Int32Array(count);
    return count;
  }

  private addVector(table: Float64Array, at: number, factor: number, out: Float64Array, i: number): void {
    for (let j = 0; j < this.sizes.dimension; j++) out[j * BATCH + i] += factor * table[at + j];
  }

  /** Adds `factor` · A x. */
  private addGain(table: Float64Array, group: number, factor: number, out: Float64Array, i: number): void {
    this.multiply(table, group + this.group.A, false);
    this.addVector(this.product, 0, factor, out, i);
  }

  /** Leaves the matrix at `table[at]` times x in `product`. It works on two rows at once, as every matrix is padded to that. */
  private multiply(table: Float64Array, at: number, isTriangular: boolean): void {
    const { point, product } = this;
    const { dimension, vector } = this.sizes;
    for (let row = 0; row < dimension; row += 2) {
      let upper = 0;
      let lower = 0;
      for (let j = isTriangular ? row : 0, entry = at + j * vector + row; j < dimension; j++, entry += vector) {
        upper += table[entry] * point[j];
        lower += table[entry + 1] * point[j];
      }
      product[row] = upper;
      product[row + 1] = lower;
    }
  }

  /** The same as the loop in `average`, with the sums in registers. A drag waits for this function. */
  private planeAverage(table: Float64Array, list: number, x: Float64Array, count: number, out: Float64Array): void {
    const pairs = this.makeRoom(table, list);
    const { logits } = this;
    const { group, c, length } = this.pair;
    const first = this.pairAt(list, 0);
    const gains = list + this.group.A;
    for (let i = 0; i < count; i++) {
      const px = x[i];
      const py = x[BATCH + i];
      const top = this.planeLogits(table, list, pairs, px, py);
      let total = 0;
      let across = 0;
      let up = 0;
      for (let k = 0; k < pairs; k++) {
        const lag = top - logits[k];
        if (lag > NEGLIGIBLE) continue;
        const at = first + k * length;
        const A = gains + (table[at + group] | 0);
        const share = lag === 0 ? 1 : Math.exp(-lag);
        total += share;
        across += share * (table[at + c] + table[A] * px + table[A + 2] * py);
        up += share * (table[at + c + 1] + table[A + 1] * px + table[A + 3] * py);
      }
      out[i] = across / total;
      out[BATCH + i] = up / total;
    }
  }

  /** Fills `logits`, and returns the largest. In the plane, the general loops would cost more than the arithmetic. */
  private planeLogits(table: Float64Array, list: number, count: number, x: number, y: number): number {
    const { logits } = this;
    const { logWeight, group, whiteMean, length } = this.pair;
    const factors = list + this.group.Z;
    let top = -Infinity;
    let whitened = -1;
    let whiteX = 0;
    let whiteY = 0;
    for (let k = 0, at = this.pairAt(list, 0); k < count; k++, at += length) {
      const Z = factors + (table[at + group] | 0);
      if (Z !== whitened) {
        whitened = Z;
        whiteX = table[Z] * x + table[Z + 2] * y;
        whiteY = table[Z + 3] * y;
      }
      const across = whiteX - table[at + whiteMean];
      const up = whiteY - table[at + whiteMean + 1];
      const logit = table[at + logWeight] - 0.5 * (across * across + up * up);
      logits[k] = logit;
      if (logit > top) top = logit;
    }
    return top;
  }

  private spaceLogits(table: Float64Array, list: number, count: number): number {
    const { logits, product: white } = this;
    const { dimension } = this.sizes;
    const { logWeight, whiteMean, length } = this.pair;
    let top = -Infinity;
    for (let k = 0, at = this.pairAt(list, 0), whitened = -1; k < count; k++, at += length) {
      const Z = this.groupOf(table, list, at) + this.group.Z;
      if (Z !== whitened) this.multiply(table, Z, true);
      whitened = Z;
      let distance = 0;
      for (let j = 0; j < dimension; j++) {
        const gap = white[j] - table[at + whiteMean + j];
        distance += gap * gap;
      }
      const logit = table[at + logWeight] - 0.5 * distance;
      logits[k] = logit;
      if (logit > top) top = logit;
    }
    return top;
  }
}
