/** Converts the costs of `math/cost.ts` into time, using a speed that is measured while the work is done. */

import { NORMAL_COST, TYPICAL_CPU_SPEED } from "../math/cost.ts";
import { clamp } from "../math/linalg/vector.ts";
import { fillNormals } from "../math/sampling/noise.ts";
import { BATCH } from "../math/stepping/batch.ts";
import type { Plan } from "./plan.ts";

/** How fast a device works, either assumed or measured. */
export interface Speed {
  readonly costPerMillisecond: number;
  /**
   * How many milliseconds the device may take to report that work is finished, even if the work took no time. The value
   * may change as it is measured.
   */
  readonly latency: number;
}

export const CPU_SPEED: Speed = { costPerMillisecond: TYPICAL_CPU_SPEED, latency: 1 };
/**
 * A GPU's latency makes its speed impossible to measure on small jobs, so a GPU is assumed to be fast until it proves
 * slow.
 */
export const GPU_SPEED: Speed = { costPerMillisecond: 5e7, latency: 30 };
export const SOFTWARE_GPU_SPEED: Speed = { costPerMillisecond: 8e5, latency: 60 };

/**
 * Steps are taken in slices that last about this long. Between slices, outdated work is cancelled and progress is
 * shown.
 */
const SLICE_MILLISECONDS = 60;

/** Learns how fast a device moves particles. */
export class SpeedEstimate implements Speed {
  costPerMillisecond: number;

  constructor(private readonly assumed: Speed) {
    this.costPerMillisecond = assumed.costPerMillisecond;
  }

  get latency(): number {
    return this.assumed.latency;
  }

  record(cost: number, milliseconds: number): void {
    // An unknown part of the measured time was latency, so the true speed lies between `atLeast` and `atMost`. The
    // estimate changes only if it is outside that range.
    const atLeast = cost / Math.max(milliseconds, 1);
    const atMost = cost / Math.max(milliseconds - this.latency, 0);
    if (atLeast > this.costPerMillisecond) this.costPerMillisecond = atLeast;
    else if (atMost < this.costPerMillisecond) this.costPerMillisecond = Math.sqrt(atMost * this.costPerMillisecond);
  }
}

export const millisecondsFor = (cost: number, { costPerMillisecond }: Speed): number => cost / costPerMillisecond;

/**
 * Returns the step at which the slice that begins at step `from` ends. A slice has at least one step, and stays within
 * one chunk of the step table.
 */
export function sliceEnd(plan: Plan, particles: number, from: number, goal: number, speed: Speed): number {
  const milliseconds = Math.max(SLICE_MILLISECONDS, 2 * speed.latency);
  const steps = Math.floor(milliseconds / millisecondsFor(particles * plan.stepCost, speed));
  const chunkEnd = from - (from % plan.chunkSteps) + plan.chunkSteps;
  return clamp(from + steps, from + 1, Math.min(goal, chunkEnd));
}

/** The JavaScript engine needs about this long to optimise the loop that is timed. */
const MEASURING_MILLISECONDS = 30;

/**
 * Measures the CPU's speed, for decisions that must be made before work of the given cost begins. It times the drawing
 * of random noise repeatedly, and uses the fastest round. Work that is too short to justify a measurement gets the
 * typical speed.
 */
export function cpuSpeedFor(cost: number): Speed {
  if (millisecondsFor(cost, CPU_SPEED) < 10 * MEASURING_MILLISECONDS) return CPU_SPEED;
  const dimension = 8;
  const normals = new Float64Array(dimension * BATCH);
  let best = Infinity;
  for (let began = performance.now(), deadline = began + MEASURING_MILLISECONDS; began < deadline;) {
    fillNormals(normals, BATCH, dimension, { seed: 0, first: 0, count: BATCH }, 0);
    const ended = performance.now();
    best = Math.min(best, ended - began);
    began = ended;
  }
  return { ...CPU_SPEED, costPerMillisecond: (NORMAL_COST * normals.length) / best };
}
