/**
 * Chooses how many threads a simulation gets. The choice rests on rough cost estimates, and affects only the speed,
 * never the result.
 */

import type { PathFormat } from "../formats/export/paths.ts";
import { TEXT_COST } from "../math/cost.ts";
import { clamp, type Vector } from "../math/linalg/vector.ts";
import { KEPT_LENGTH, type StepTable } from "../math/particles/step-table.ts";
import { BATCH } from "../math/stepping/batch.ts";
import { stepsThrough } from "../simulation/events.ts";
import { millisecondsFor, type Speed } from "../simulation/speed.ts";

export interface ThreadPlan {
  /** The number of worker threads. With 0, the main thread does the work. */
  readonly workers: number;
  /** The share of the work that is writing numbers as text. */
  readonly textShare: number;
}

export interface Machine {
  readonly cores: number;
  /** The memory that this process may use, in bytes. */
  readonly memory: number;
  /** Measures the speed of one core, as precisely as a job of this cost justifies. */
  speedFor(cost: number): Speed;
}

export interface Job {
  readonly table: StepTable;
  readonly particles: number;
  readonly times: Vector;
  readonly format: PathFormat;
  readonly toFile: boolean;
  /** The number of threads that the user asked for. The default is one per core, or fewer for a small job. */
  readonly threads?: number;
}

/** Starting a thread is worthwhile only if the thread gets at least this many milliseconds of work. */
export const WORTH_A_THREAD = 300;
/**
 * While the main thread writes a file, it notices Ctrl-C only between steps. So a worker runs any step that takes more
 * milliseconds than this.
 */
export const LONGEST_STEP = 300;
/** The threads' copies of the problem and its step table may take this share of the memory. */
export const MEMORY_SHARE = 0.5;

export function planThreads(job: Job, { cores, memory, speedFor }: Machine): ThreadPlan {
  const { table, particles, times, format, toFile, threads } = job;
  const step = particles * table.stepCost;
  const text = format === "csv" ? times.length * particles * table.bridge.dimension * TEXT_COST : 0;
  const work = step * (stepsThrough(table, times) + times.length) + text;
  const speed = speedFor(work + table.chunkCost);

  const wanted = threads ?? Math.min(cores, Math.floor(millisecondsFor(work, speed) / WORTH_A_THREAD));
  // Every thread builds the whole step table, so each thread should get at least one full batch of particles.
  const most = Math.min(Math.ceil(particles / BATCH), Math.floor((MEMORY_SHARE * memory) / bytesPerThread(table)));
  const count = clamp(wanted, 1, Math.max(most, 1));
  const needsWorkers = count > 1 || (toFile && millisecondsFor(step + table.chunkCost, speed) > LONGEST_STEP);
  return { workers: needsWorkers ? count : 0, textShare: text / work };
}

/**
 * Estimates a thread's memory apart from its particles: its heap, the cached rows of its step table, working matrices
 * and the time grid.
 */
export function bytesPerThread({ steps, shape: { rowLength } }: StepTable): number {
  return 2 ** 26 + 8 * (Math.min(steps * rowLength, KEPT_LENGTH) + 32 * rowLength + 4 * steps);
}
