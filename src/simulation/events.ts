/** A whole simulation, as a series of events. This file runs it on the CPU, and `gpu-events.ts` runs it on a GPU. */

import { sum, type Vector } from "../math/linalg/vector.ts";
import { Cloud } from "../math/particles/cloud.ts";
import type { StepTable } from "../math/particles/step-table.ts";
import type { SimulationPart } from "../problem/simulate.ts";
import { planOf } from "./plan.ts";
import { CPU_SPEED, sliceEnd, SpeedEstimate, type Speed } from "./speed.ts";

/**
 * Either the positions at one time, or a report of progress. Reports come often, so that a caller can stay responsive.
 */
export type SimulationEvent =
  { readonly t: number; readonly positions: Float64Array<ArrayBuffer> } | { readonly progress: number };

export type ParticlesToMove = Pick<SimulationPart, "seed" | "particles" | "firstParticle">;

/**
 * A slice of work: the steps `from` to `to − 1` of all the particles. `progress` is the fraction of the whole
 * simulation that is done after this slice.
 */
interface Slice {
  readonly from: number;
  readonly to: number;
  readonly cost: number;
  readonly progress: number;
}

/**
 * For each time, the range of steps that leads to it from the previous time in the list. Going back in time replays the
 * steps from the start.
 */
function stretchesThrough(table: StepTable, times: Vector): { t: number; first: number; goal: number }[] {
  const goals = times.map((time) => table.stepsBefore(time));
  return goals.map((goal, n) => ({ t: times[n], first: n > 0 && goal >= goals[n - 1] ? goals[n - 1] : 0, goal }));
}

export const stepsThrough = (table: StepTable, times: Vector): number =>
  sum(stretchesThrough(table, times).map(({ first, goal }) => goal - first));

/**
 * Yields the tasks of a back end in order. Each task is either to take a slice of steps, or to read the positions at a
 * time. `speed` is read again for each slice, so the caller may update it.
 */
export function* scheduleOf(
  table: StepTable,
  { seed, particles }: ParticlesToMove,
  times: Vector,
  speed: Speed,
): Generator<Slice | { readonly t: number }> {
  const plan = planOf(table, seed);
  const total = stepsThrough(table, times);
  let taken = 0;
  for (const { t, first, goal } of stretchesThrough(table, times)) {
    for (let from = first, to; from < goal; from = to) {
      to = sliceEnd(plan, particles, from, goal, speed);
      taken += to - from;
      yield { from, to, cost: (to - from) * particles * plan.stepCost, progress: taken / total };
    }
    yield { t };
  }
}

/**
 * Moves the cloud to step `to`. Returns the milliseconds that the steps took, not counting the time to build their rows
 * of the step table.
 */
export function takeSlice(cloud: Cloud, from: number, to: number): number {
  cloud.table.chunkWith(from);
  const began = performance.now();
  cloud.moveTo(to);
  return performance.now() - began;
}

export function* simulationEvents(
  table: StepTable,
  simulation: ParticlesToMove,
  times: Vector,
): Generator<SimulationEvent> {
  const { seed, particles, firstParticle } = simulation;
  const cloud = new Cloud(table, { seed, count: particles, first: firstParticle });
  const speed = new SpeedEstimate(CPU_SPEED);
  for (const task of scheduleOf(table, simulation, times, speed)) {
    if ("t" in task) {
      yield { t: task.t, positions: cloud.positionsAt(task.t) };
    } else {
      speed.record(task.cost, takeSlice(cloud, task.from, task.to));
      yield { progress: task.progress };
    }
  }
}
