/** How many threads a simulation gets. It rests on rough costs, which decide its speed and never its result. */

import type { PathFormat } from "../formats/export/paths.ts";
import { clamp, type Vector } from "../math/linalg/vector.ts";
import { BATCH } from "../math/particles/batch.ts";
import { KEPT_LENGTH, type StepTable } from "../math/particles/step-table.ts";
import { stepsThrough } from "../problem/simulate.ts";

export interface ThreadPlan {
  /** With none, the main thread does the work. */
  readonly workers: number;
  /** The share of the work that is writing numbers as text. */
  readonly textShare: number;
}

export interface Machine {
  readonly cores: number;
  /** In bytes. */
  readonly memory: number;
}

export interface Job {
  readonly table: StepTable;
  readonly particles: number;
  readonly times: Vector;
  readonly format: PathFormat;
  readonly toFile: boolean;
  /** By default one per core, as far as the work repays starting them. */
  readonly threads?: number;
}

/** A thread repays its start with this many seconds of work. */
const WORTH_A_THREAD = 0.3;
/** While it writes a file, the main thread notices Ctrl-C only between steps. It leaves any of more seconds to a worker. */
const LONGEST_STEP = 0.3;
/** The threads' copies of the problem and its step table may take this share of the memory. */
const MEMORY_SHARE = 0.5;

export function planThreads(job: Job, { cores, memory }: Machine): ThreadPlan {
  const { table, particles, times, format, toFile, threads } = job;
  // In seconds: one step of all the particles, and all the text.
  const step = 1e-9 * particles * (1.5 * table.shape.rowLength + 30 * table.bridge.dimension);
  const text = format === "csv" ? 4e-7 * times.length * particles * table.bridge.dimension : 0;
  const work = step * (stepsThrough(table, times) + times.length) + text;

  const wanted = threads ?? Math.min(cores, Math.floor(work / WORTH_A_THREAD));
  // Every thread builds the whole table, which is not worth doing for less than a batch.
  const most = Math.min(Math.ceil(particles / BATCH), Math.floor((MEMORY_SHARE * memory) / bytesPerThread(table)));
  const count = clamp(wanted, 1, Math.max(most, 1));
  const needsWorkers = count > 1 || (toFile && step + buildingTime(table) > LONGEST_STEP);
  return { workers: needsWorkers ? count : 0, textShare: text / work };
}

/** The seconds that a step may wait for the table: for its grid, and for a chunk of rows and their exponentials. */
function buildingTime({ bridge: { dimension }, shape: { rowLength }, steps, chunkSteps }: StepTable): number {
  const row = rowLength * (1000 + 20 * dimension) + 400 * dimension ** 3;
  return 1e-9 * (200 * steps + Math.min(chunkSteps, steps) * row);
}

/** Beside its particles, a thread holds a heap, the rows that its table keeps, the matrices of a few more, and the grid. */
function bytesPerThread({ steps, shape: { rowLength } }: StepTable): number {
  return 2 ** 26 + 8 * (Math.min(steps * rowLength, KEPT_LENGTH) + 32 * rowLength + 4 * steps);
}
