import { BATCH } from "./batch.ts";
import { fillNormals, type Batch } from "./noise.ts";

/** About as many particles as a drag shows, and 16 MB at most whatever the steps. */
const KEPT = { particles: 1024, numbers: 2 ** 21 };

/** Every edit replays the same noise, and drawing it is half of a step's work. This keeps that of the first particles. */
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

  /** The batch's normals for a step: kept ones, which must not be changed, or else `scratch` filled with them. */
  normals(scratch: Float64Array, dimension: number, batch: Batch, step: number): Float64Array {
    const keepable = batch.count === BATCH && batch.first % BATCH === 0 && batch.first < KEPT.particles;
    const steps = keepable ? (this.kept[batch.first / BATCH] ??= []) : undefined;
    if (steps && step < steps.length) return steps[step];
    fillNormals(scratch, BATCH, dimension, batch, step);
    if (steps?.length === step && this.numbers < KEPT.numbers) {
      steps.push(scratch.slice());
      this.numbers += scratch.length;
    }
    return scratch;
  }
}
