/**
 * The noise of several steps taken as one: (ξ_from + … + ξ_{to−1}) / √(to − from). A long step then follows the same
 * Brownian path as the short ones. Every move of a drag asks for the same sums, so they are kept.
 */

import { sum } from "../linalg/vector.ts";
import { fillNormals, type ParticleRange } from "../sampling/noise.ts";
import { BATCH } from "./batch.ts";

/** 32 MB. */
const KEPT_NUMBERS = 2 ** 22;

interface Kept {
  /** By the batch's first particle, and then by the first step. */
  readonly batches: Map<number, { to: number; count: number; sums: Float64Array }[]>;
  numbers: number;
}

export class MergedNoise {
  private key = "";
  /** By the stride, since a drag may go to and fro between two. */
  private readonly kept = new Map<number, Kept>();
  private current: Kept = { batches: new Map(), numbers: 0 };
  private room = KEPT_NUMBERS;

  /** Forgets the sums for any other seed or dimension, and for other strides if they take half of the room. */
  prepare(seed: number, dimension: number, stride: number): void {
    const key = [seed, dimension].join();
    if (key !== this.key) this.kept.clear();
    this.key = key;
    this.current = this.kept.get(stride) ?? { batches: new Map(), numbers: 0 };
    this.kept.delete(stride);
    const others = (): number => sum([...this.kept.values()].map(({ numbers }) => numbers));
    if (others() > KEPT_NUMBERS / 2) this.kept.clear();
    this.room = KEPT_NUMBERS - others();
    this.kept.set(stride, this.current);
  }

  /** A batch vector, which must not be changed. `scratch` is one to work in. */
  over(particles: ParticleRange, dimension: number, from: number, to: number, scratch: Float64Array): Float64Array {
    const { first, count } = particles;
    const own = this.current.batches.get(first) ?? [];
    const known = own.at(from);
    if (known?.to === to && known.count === count) return known.sums;

    const sums = new Float64Array(scratch.length);
    const factor = 1 / Math.sqrt(to - from);
    for (let step = from; step < to; step++) {
      fillNormals(scratch, BATCH, dimension, particles, step);
      for (let i = 0; i < sums.length; i++) sums[i] += factor * scratch[i];
    }
    if (!known) this.current.numbers += sums.length;
    if (known || this.current.numbers <= this.room) own[from] = { to, count, sums };
    this.current.batches.set(first, own);
    return sums;
  }
}
