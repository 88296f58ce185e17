/**
 * The noise of several steps taken as one: (ξ_from + … + ξ_{to−1}) / √(to − from). A long step then follows the same
 * Brownian path as the short ones. Every move of a drag asks for the same sums, so they are kept.
 */

import { fillNormals, type ParticleRange } from "../sampling/noise.ts";
import { BATCH } from "./batch.ts";

/** How many sums either back end keeps: 32 MB in float64. */
export const KEPT_NOISE = 2 ** 22;

export class MergedNoise {
  private readonly kept = new Map<string, Float64Array>();
  private numbers = 0;

  /** To be called before a replay. What is kept when the room runs out may be of no more use. */
  makeRoom(): void {
    if (this.numbers < KEPT_NOISE) return;
    this.kept.clear();
    this.numbers = 0;
  }

  /** A batch vector, which must not be changed. `scratch` is one to work in. */
  over(particles: ParticleRange, dimension: number, from: number, to: number, scratch: Float64Array): Float64Array {
    const key = [particles.seed, particles.first, particles.count, dimension, from, to].join();
    const known = this.kept.get(key);
    if (known) return known;

    const sums = new Float64Array(scratch.length);
    const factor = 1 / Math.sqrt(to - from);
    for (let step = from; step < to; step++) {
      fillNormals(scratch, BATCH, dimension, particles, step);
      for (let i = 0; i < sums.length; i++) sums[i] += factor * scratch[i];
    }
    if (this.numbers < KEPT_NOISE) this.kept.set(key, sums);
    this.numbers += sums.length;
    return sums;
  }
}
