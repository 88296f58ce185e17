/**
 * Long steps, by which a draft keeps up with a gesture. Each stands for several steps of the grid, and uses the sum of
 * their noise, so that a particle keeps its Brownian path. If the process forgets errors, early steps are longer still.
 */

import { range, type Vector } from "../linalg/vector.ts";
import { fillNormals, type ParticleRange } from "../sampling/noise.ts";
import { BATCH } from "../stepping/batch.ts";

export const MAX_STRIDE = 64;
const EARLY = { factor: 4, most: 16 };
/** How many steps of the shorter kind lead to the goal. */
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

/** About how many long steps lead to step `goal`. */
export function longStepCount(goal: number, strides: Strides): number {
  return lateFrom(goal, strides) / strides.early + (goal - lateFrom(goal, strides)) / strides.late;
}

/** Runs of evenly spaced step numbers, each within one interval. A run begins where the one before it ends. */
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

/** How many sums either back end keeps: 32 MB in float64. */
export const KEPT_NOISE = 2 ** 22;

/** The noise of a long step, (ξ_from + … + ξ_{to−1}) / √(to − from). Every move of a drag asks for the same sums. */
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

/** Long steps cannot be cancelled or streamed, so a draft takes only so many chunks of them. */
export const LONG_STEP_CHUNKS = 8;
