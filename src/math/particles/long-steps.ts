/**
 * Long steps make the preview fast enough to follow a drag. One long step replaces several steps of the time grid and
 * uses the sum of their noise, so each particle stays on the same Brownian path. If early errors fade in the process
 * (`forgetsErrors`), the early steps are made even longer.
 */

import { range, type Vector } from "../linalg/vector.ts";
import { fillNormals, type ParticleRange } from "../sampling/noise.ts";
import { BATCH } from "../stepping/batch.ts";

export const MAX_STRIDE = 64;
const EARLY = { factor: 4, most: 16 };
/** How many long steps just before the goal use the shorter, `late` stride. */
const LATE_STEPS = 10;

interface Strides {
  readonly early: number;
  readonly late: number;
}

export function stridesFor(forgetsErrors: boolean, late: number): Strides {
  return {
    late,
    early: !forgetsErrors || late === 1 ? late : Math.max(Math.min(EARLY.factor * late, EARLY.most), late),
  };
}

const lateFrom = (goal: number, { early, late }: Strides): number =>
  early === late ? 0 : Math.max(goal - LATE_STEPS * late, 0);

/** Estimates how many long steps are needed to reach step `goal` of the time grid. */
export function longStepCount(goal: number, strides: Strides): number {
  return lateFrom(goal, strides) / strides.early + (goal - lateFrom(goal, strides)) / strides.late;
}

/**
 * Divides the grid steps from 0 to `goal` into long steps. Returns their boundaries as runs of evenly spaced step
 * numbers. Each run lies within one interval, and begins where the previous run ends.
 */
export function evenRuns(firstSteps: Vector, goal: number, strides: Strides): number[][] {
  const change = lateFrom(goal, strides);
  const cuts = [...new Set([...firstSteps, change, goal])].filter((step) => step <= goal).sort((a, b) => a - b);
  return cuts.slice(1).flatMap((end, n) => {
    const first = cuts[n];
    const length = end > change ? strides.late : strides.early;
    const whole = range(Math.floor((end - first) / length) + 1).map((i) => first + i * length);
    return [whole, [whole[whole.length - 1], end]].filter((run) => run[run.length - 1] > run[0]);
  });
}

/** How many numbers of merged noise the CPU or the GPU may cache. In float64 they take 32 MB. */
export const KEPT_NOISE = 2 ** 22;

/**
 * Computes the noise of a long step, (ξ_from + … + ξ_{to−1}) / √(to − from). The sums are cached, because every pointer
 * movement during a drag needs the same sums.
 */
export class MergedNoise {
  private readonly kept = new Map<string, Float64Array>();
  private numbers = 0;

  /**
   * Empties the cache if it is full, because its entries may belong to earlier settings. Call this before each replay
   * of the particles.
   */
  makeRoom(): void {
    if (this.numbers < KEPT_NOISE) return;
    this.kept.clear();
    this.numbers = 0;
  }

  /**
   * Returns the merged noise of the steps `from` to `to − 1`, as a batch vector that the caller must not change.
   * `scratch` is a batch vector that is used as work space.
   */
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

/** A preview may use at most this many chunks of long steps, because long steps cannot be cancelled or streamed. */
export const LONG_STEP_CHUNKS = 8;
