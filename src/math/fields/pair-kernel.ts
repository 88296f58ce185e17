/**
 * Evaluates a pair list on the CPU in float64, one particle at a time. `pair-list.ts` has the formulas. A particle
 * costs O(d) per pair, plus O(d²) each time the list moves on to a different group.
 */

import { BATCH, type ParticleBatch } from "../stepping/batch.ts";
import type { Sizes } from "../stepping/table-layout.ts";
import { PAIR, PAIR_GROUP, PAIR_HEAD, PAIR_NOISE } from "./pair-list.ts";

/**
 * A pair is skipped if its logit is this far below the largest. Its responsibility is then about 10⁻¹⁰ or less, which
 * is below the weight that the list already leaves out.
 */
const NEGLIGIBLE = 23;

export class PairKernel {
  /**
   * Set by `weigh`: `near` holds the indices of the pairs that are not negligible, and `shares` holds their
   * responsibilities.
   */
  near = new Int32Array();
  shares = new Float64Array();
  private readonly head: ReturnType<typeof PAIR_HEAD.offsets>;
  private readonly pair: ReturnType<typeof PAIR.offsets>;
  private readonly group: ReturnType<typeof PAIR_GROUP.offsets>;
  /** The position of the particle in the latest call of `weigh`. */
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

  /**
   * Computes the pairs' responsibilities for particle i of the batch vector x. Returns how many entries of `near` and
   * `shares` were filled.
   */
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

  /**
   * Measures how much the pairs disagree at particle i of x. Returns the variance of the values of their affine maps,
   * weighted by the responsibilities and summed over the coordinates.
   */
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

  /**
   * Takes one exact step. Each particle draws a pair with probability equal to its responsibility, and then moves by
   * that pair's affine map plus Gaussian noise.
   */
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

  /** Enlarges the work arrays if the list needs it, and returns the number of pairs in the list. */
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

  /** Adds `factor` · A x to particle i of `out`, where A is the group's gain matrix and x is `this.point`. */
  private addGain(table: Float64Array, group: number, factor: number, out: Float64Array, i: number): void {
    this.multiply(table, group + this.group.A, false);
    this.addVector(this.product, 0, factor, out, i);
  }

  /**
   * Multiplies the matrix at `table[at]` by `this.point`, and stores the result in `this.product`. It computes two rows
   * at once, which is safe because every matrix is padded to an even number of rows.
   */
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

  /**
   * A faster version of `average` for one or two dimensions, which keeps the sums in local variables. Its speed limits
   * how quickly the picture follows a drag.
   */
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

  /**
   * Fills `logits` for the point (x, y), and returns the largest logit. It is specialised for one or two dimensions,
   * where the overhead of the general loops would exceed the arithmetic.
   */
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
