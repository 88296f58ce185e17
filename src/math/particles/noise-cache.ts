/**
 * Keeps the noise of the first particles. Every edit replays the same noise, and drawing it is half of a step's work.
 */

import type { ParticleRange } from "../sampling/noise.ts";
import { BATCH } from "./batch.ts";

/** About as many particles as a drag shows, and 16 MB at most whatever the steps. */
const KEPT = { particles: 1024, numbers: 2 ** 21 };

export class NoiseCache {
  private key = "";
  /** By batch, then by step. */
  private kept: Float64Array[][] = [];
  private numbers = 0;

  /** Forgets the noise of any other seed or dimension. */
  prepare(seed: number, dimension: number): void {
    const key = `${seed} ${dimension}`;
    if (key !== this.key) [this.key, this.kept, this.numbers] = [key, [], 0];
  }

  /** The batch's normals for a step, which must not be changed. */
  find(batch: ParticleRange, step: number): Float64Array | undefined {
    return this.stepsOf(batch)?.at(step);
  }

  /** Keeps a copy, if these are the next that the batch lacks and there is room. */
  offer(batch: ParticleRange, step: number, normals: Float64Array): void {
    const steps = this.stepsOf(batch);
    if (steps?.length !== step || this.numbers >= KEPT.numbers) return;
    steps.push(normals.slice());
    this.numbers += normals.length;
  }

  private stepsOf({ first, count }: ParticleRange): Float64Array[] | undefined {
    const keepable = count === BATCH && first % BATCH === 0 && first < KEPT.particles;
    return keepable ? (this.kept[first / BATCH] ??= []) : undefined;
  }
}
