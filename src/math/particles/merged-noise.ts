/**
 * The noise of several steps taken as one: (ξ_from + … + ξ_{to−1}) / √(to − from). A long step then follows the same
 * Brownian path as the short ones. Every move of a drag asks for the same sums, so they are kept.
 */

import { fillNormals, type ParticleRange } from "../sampling/noise.ts";
import { BATCH } from "./batch.ts";

/** 32 MB. */
const KEPT_NUMBERS = 2 ** 22;

export class MergedNoise {
  private key = "";
  /** By the batch's first particle, and then by the first step. */
  private kept = new Map<number, { to: number; count: number; sums: Float64Array }[]>();
  private numbers = 0;

  /** Forgets the sums for any other seed, dimension or stride. */
  prepare(seed: number, dimension: number, stride: number): void {
    const key = [seed, dimension, stride].join();
    if (key !== this.key) [this.key, this.kept, this.numbers] = [key, new Map(), 0];
  }

  /** A batch vector, which must not be changed. `scratch` is one to work in. */
  over(particles: ParticleRange, dimension: number, from: number, to: number, scratch: Float64Array): Float64Array {
    const { first, count } = particles;
    const own = this.kept.get(first) ?? [];
    const known = own.at(from);
    if (known?.to === to && known.count === count) return known.sums;

    const sums = new Float64Array(scratch.length);
    const factor = 1 / Math.sqrt(to - from);
    for (let step = from; step < to; step++) {
      fillNormals(scratch, BATCH, dimension, particles, step);
      for (let i = 0; i < sums.length; i++) sums[i] += factor * scratch[i];
    }
    if (!known) this.numbers += sums.length;
    if (known || this.numbers <= KEPT_NUMBERS) own[from] = { to, count, sums };
    this.kept.set(first, own);
    return sums;
  }
}
