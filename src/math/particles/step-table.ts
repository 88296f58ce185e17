/**
 * The step table: one row per time step, holding all that is the same for every particle. The integrator decides what
 * is in a row. Building a row costs O(d³) per group, after which a particle's step costs only O(d²).
 *
 * Paper: the "Plug-and-play recipe" in appendix A.5, which evaluates the coefficients at each step of a simulation.
 */

import { allBreaksOf, type Bridge } from "../bridge/bridge.ts";
import { clamp, largest, lastAtOrBelow } from "../linalg/vector.ts";
import { endpointsOf, originOf, type Endpoints } from "./endpoints.ts";
import type { Integrator, Scheme, StabilityWarning, TableShape } from "./integrator.ts";
import { evenRuns, stridesFor } from "./long-steps.ts";
import { sizesFor, TableWriter } from "./table-layout.ts";
import { timeGridOf, type TimeGrid } from "./time-grid.ts";

/** The rows of the steps `first` to `first + count − 1`. */
export interface Chunk {
  readonly first: number;
  readonly count: number;
  readonly data: Float64Array<ArrayBuffer>;
}

/** Rows that each stand for several steps. */
export interface LongSteps {
  /** Row n leads from step `ends[n]` to step `ends[n + 1]`. */
  readonly ends: readonly number[];
  readonly data: Float64Array<ArrayBuffer>;
}

/** A chunk holds about this many numbers, so that any table streams through a small buffer. */
const CHUNK_LENGTH = 2 ** 17;
const MAX_CHUNK_STEPS = 1024;
/** Chunks are kept for rewinding until they hold this many numbers. Later ones are built again when needed. */
export const KEPT_LENGTH = 2 ** 24;

/** The table is built chunk by chunk, as it is asked for. */
export class StepTable {
  readonly bridge: Bridge;
  readonly integrator: Integrator;
  readonly scheme: Scheme;
  readonly shape: TableShape;
  readonly grid: TimeGrid;
  /** Steps per chunk. */
  readonly chunkSteps: number;
  private readonly kept = new Map<number, Chunk>();
  private latest?: Chunk;
  private knownEndpoints?: Endpoints;

  constructor(bridge: Bridge, integrator: Integrator, steps: number, stochasticity = 1) {
    const sizes = sizesFor(bridge.dimension);
    const scheme = (this.scheme = integrator.schemeFor(bridge, stochasticity));
    const [{ rowLength, followsField }, [leg]] = [scheme, bridge.legs];
    this.bridge = bridge;
    this.integrator = integrator;
    this.grid = timeGridOf(allBreaksOf(bridge), steps);
    this.chunkSteps = clamp(Math.floor(CHUNK_LENGTH / rowLength), 1, MAX_CHUNK_STEPS);
    this.shape = {
      sizes,
      hasRandomStart: leg.hasRandomStart,
      followsField,
      endingCount: largest(bridge.legs.map(({ targetCount }) => targetCount)),
      groupSizes: leg.target.map(({ members }) => members.length),
      rowLength,
      origin: originOf(leg).toList(),
    };
  }

  get endpoints(): Endpoints {
    return (this.knownEndpoints ??= endpointsOf(this.bridge.legs[0], this.shape.sizes));
  }

  get steps(): number {
    return this.grid.times.length - 1;
  }

  /** Why these steps would mislead, if they would, and how many of them a draft may take as one. */
  check(): { warning: StabilityWarning | null; mergeable: number } {
    const check = this.scheme.checkSteps(this.steps);
    return {
      warning: check.fault && { ...check.fault, integrator: this.integrator.label },
      get mergeable() {
        return check.mergeable;
      },
    };
  }

  /** How many whole steps lie at or before `time`. */
  stepsBefore(time: number): number {
    return lastAtOrBelow(this.grid.times, time);
  }

  chunkWith(step: number): Chunk {
    const first = step - (step % this.chunkSteps);
    if (this.latest?.first !== first) this.latest = this.kept.get(first) ?? this.buildChunk(first);
    if (first * this.shape.rowLength < KEPT_LENGTH) this.kept.set(first, this.latest);
    return this.latest;
  }

  /** The step from the last grid point to `time`, which uses that whole step's noise. On a grid point it has no row. */
  partialStep(time: number): Chunk {
    const first = this.stepsBefore(time);
    const start = this.grid.times[first];
    const count = time > start ? 1 : 0;
    const table = new TableWriter(this.shape.sizes, count * this.shape.rowLength);
    if (count > 0) this.scheme.writeRows(table, [start, time]);
    return { first, count, data: table.finish() };
  }

  /** From the start to step `goal`, `stride` steps at a time or more. */
  longSteps(goal: number, stride: number): LongSteps {
    const { times, firstSteps } = this.grid;
    const runs = evenRuns(firstSteps, goal, stridesFor(this.shape, stride));
    const ends = [0, ...runs.flatMap((run) => run.slice(1))];
    const table = new TableWriter(this.shape.sizes, (ends.length - 1) * this.shape.rowLength);
    for (const run of runs)
      this.scheme.writeRows(
        table,
        run.map((step) => times[step]),
        true,
      );
    return { ends, data: table.finish() };
  }

  private buildChunk(first: number): Chunk {
    const { times, firstSteps } = this.grid;
    const end = Math.min(first + this.chunkSteps, this.steps);
    const table = new TableWriter(this.shape.sizes, (end - first) * this.shape.rowLength);
    // One call per interval that the chunk touches.
    for (let from = first; from < end;) {
      const to = Math.min(end, firstSteps[lastAtOrBelow(firstSteps, from) + 1]);
      this.scheme.writeRows(table, times.slice(from, to + 1));
      from = to;
    }
    return { first, count: end - first, data: table.finish() };
  }
}
