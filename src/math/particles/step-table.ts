/**
 * The step table has one row per time step, which holds everything that is the same for all particles at that step. The
 * stepping scheme and its field decide what a row contains. Building a row costs O(d³) per group, after which a
 * particle's step costs only O(d²).
 *
 * Paper: the "Plug-and-play recipe" in appendix A.5, which evaluates the coefficients at each step of a simulation.
 */

import { allBreaksOf, type Bridge } from "../bridge/bridge.ts";
import { intervalCost, NORMAL_COST } from "../cost.ts";
import type { Process } from "../fields/field.ts";
import { processFor } from "../fields/index.ts";
import type { Integrator, StabilityWarning } from "../integrators/integrator.ts";
import { clamp, largest, lastAtOrBelow, sum, type Vector } from "../linalg/vector.ts";
import type { Scheme } from "../stepping/scheme.ts";
import { originOf, sizesFor, TableWriter, type Sizes } from "../stepping/table-layout.ts";
import { timeGridOf, type TimeGrid } from "../stepping/time-grid.ts";
import { endpointsOf, type Endpoints } from "./endpoints.ts";
import { evenRuns, LONG_STEP_CHUNKS, stridesFor } from "./long-steps.ts";
import { motionFaultOf, type Motion } from "./suitability.ts";

/**
 * The sizes and settings that are needed to read a step table. This is plain data, so that it can be posted from a
 * worker.
 */
export interface TableShape {
  readonly sizes: Sizes;
  readonly hasRandomStart: boolean;
  /** The most endings that any leg has. */
  readonly endingCount: number;
  /** How many numbers the row of one step holds. */
  readonly rowLength: number;
  /** The point from which all positions in the table are measured. */
  readonly origin: Vector;
}

/** The rows of the steps `first` to `first + count − 1`. */
export interface Chunk {
  readonly first: number;
  readonly count: number;
  readonly data: Float64Array<ArrayBuffer>;
}

/** Rows of the step table for a preview, in which each row covers several steps of the time grid. */
export interface LongSteps {
  /** Row n covers the grid steps from `ends[n]` up to `ends[n + 1]`. */
  readonly ends: readonly number[];
  readonly data: Float64Array<ArrayBuffer>;
}

/** A chunk holds about this many numbers, so that a table of any size can be streamed through a small buffer. */
const CHUNK_LENGTH = 2 ** 17;
const MAX_CHUNK_STEPS = 1024;
/**
 * Starting a chunk costs three matrix exponentials. So when rows are long, a chunk is enlarged to hold `steps` rows,
 * but never beyond `length` numbers.
 */
const LONG_ROWS = { steps: 8, length: 2 ** 20 };
const GRID_POINT_COST = 100;
/**
 * Chunks are cached for rewinding, up to this many numbers in total. Chunks beyond the limit are rebuilt whenever they
 * are needed.
 */
export const KEPT_LENGTH = 2 ** 24;

/** The times that no step of this integrator may straddle. */
export const breaksFor = ({ isSampler }: Integrator, bridge: Bridge): Vector =>
  isSampler ? [0, bridge.horizon] : allBreaksOf(bridge);

/** The step table of one simulation. Its rows are built on demand, one chunk at a time. */
export class StepTable {
  readonly process: Process;
  readonly scheme: Scheme;
  readonly shape: TableShape;
  readonly grid: TimeGrid;
  /** Steps per chunk. */
  readonly chunkSteps: number;
  private readonly kept = new Map<number, Chunk>();
  private latest?: Chunk;
  private knownEndpoints?: Endpoints;

  /**
   * `following` is either the process that the particles follow, or a stochasticity. Given a stochasticity,
   * `processFor` chooses the process.
   */
  constructor(
    readonly bridge: Bridge,
    readonly integrator: Integrator,
    steps: number,
    following: Process | number = 1,
  ) {
    const process = typeof following === "number" ? processFor(bridge, integrator, following) : following;
    this.process = process;
    this.scheme = integrator.schemeFor(process, steps);
    this.grid = timeGridOf(breaksFor(integrator, bridge), steps);
    const { rowLength } = this.scheme;
    const chunkLength = clamp(LONG_ROWS.steps * rowLength, CHUNK_LENGTH, LONG_ROWS.length);
    this.chunkSteps = clamp(Math.floor(chunkLength / rowLength), 1, MAX_CHUNK_STEPS);
    this.shape = {
      sizes: sizesFor(bridge.dimension),
      hasRandomStart: bridge.legs[0].hasRandomStart,
      endingCount: largest(bridge.legs.map(({ targetCount }) => targetCount)),
      rowLength,
      origin: originOf(bridge).toList(),
    };
  }

  /** The cost of one step of one particle, with its noise. */
  get stepCost(): number {
    return this.scheme.cost.perParticle + NORMAL_COST * this.bridge.dimension;
  }

  /**
   * The cost of building the time grid and one chunk. A chunk needs three matrix exponentials: one for the span before
   * its first time, one for the span after its last time, and one for a single step.
   */
  get chunkCost(): number {
    const rows = Math.min(this.chunkSteps, this.steps) * this.scheme.cost.perRow;
    return this.steps * GRID_POINT_COST + rows + 3 * intervalCost(this.bridge.dimension);
  }

  /**
   * Whether the rows of a preview in long steps would fit within `KEPT_LENGTH` numbers. The rows are built and sent all
   * at once, and every interval needs at least one.
   */
  get allowsLongSteps(): boolean {
    const rows = LONG_STEP_CHUNKS * this.chunkSteps + this.grid.firstSteps.length;
    return Math.min(rows, this.steps) * this.shape.rowLength <= KEPT_LENGTH;
  }

  get endpoints(): Endpoints {
    return (this.knownEndpoints ??= endpointsOf(this.process, this.shape.sizes));
  }

  get steps(): number {
    return this.grid.times.length - 1;
  }

  /**
   * Returns a warning if the steps are too coarse for the problem, and the number of steps that a preview may merge
   * into one.
   */
  check(): { warning: StabilityWarning | null; mergeable: number } {
    const check = this.scheme.checkSteps(this.steps);
    return {
      warning: check.fault && { ...check.fault, integrator: this.integrator.label },
      get mergeable() {
        return check.mergeable;
      },
    };
  }

  /** How many whole steps have been completed at `time`. */
  stepsBefore(time: number): number {
    return lastAtOrBelow(this.grid.times, time);
  }

  chunkWith(step: number): Chunk {
    const first = step - (step % this.chunkSteps);
    if (this.latest?.first !== first) this.latest = this.kept.get(first) ?? this.buildChunk(first);
    if (first * this.shape.rowLength < KEPT_LENGTH) this.kept.set(first, this.latest);
    return this.latest;
  }

  /**
   * The row for a partial step from the previous grid time to `time`. The partial step uses the same random numbers as
   * the whole step. If `time` is a grid time, the chunk is empty.
   */
  partialStep(time: number): Chunk {
    const first = this.stepsBefore(time);
    const start = this.grid.times[first];
    const runs = time > start ? [[start, time]] : [];
    return { first, count: runs.length, data: this.rowsOf(runs) };
  }

  /**
   * Builds the rows for a preview from time 0 to step `goal`, merging about `stride` or more grid steps into each row.
   */
  longSteps(goal: number, stride: number): LongSteps {
    const { times, firstSteps } = this.grid;
    const runs = evenRuns(firstSteps, goal, stridesFor(this.process.forgetsErrors, stride));
    const timeRuns = runs.map((run) => run.map((step) => times[step]));
    return { ends: [0, ...runs.flatMap((run) => run.slice(1))], data: this.rowsOf(timeRuns, true) };
  }

  private buildChunk(first: number): Chunk {
    const { times, firstSteps } = this.grid;
    const end = Math.min(first + this.chunkSteps, this.steps);
    const cuts = [first, ...firstSteps.filter((step) => step > first && step < end), end];
    const runs = cuts.slice(1).map((to, n) => times.slice(cuts[n], to + 1));
    return { first, count: end - first, data: this.rowsOf(runs) };
  }

  /** Writes one row for each step in `runs`. Each run is a list of evenly spaced times within one interval. */
  private rowsOf(runs: readonly Vector[], draft = false): Float64Array<ArrayBuffer> {
    const steps = sum(runs.map((times) => times.length - 1));
    const table = new TableWriter(this.shape.sizes, steps * this.shape.rowLength);
    for (const times of runs) {
      const writeRow = this.scheme.rowsAt(times, draft);
      for (let n = 0; n < times.length - 1; n++) writeRow(table, n);
    }
    return table.finish();
  }
}

/** Builds the step table, or returns null if the settings cannot be used with this bridge (see `motionFaultOf`). */
export function tableFor(bridge: Bridge, motion: Motion): StepTable | null {
  if (motionFaultOf(bridge, motion)) return null;
  const { integrator, steps, stochasticity, guidance } = motion;
  return new StepTable(bridge, integrator, steps, processFor(bridge, integrator, stochasticity, guidance));
}
