import type { Bridge } from "../bridge/bridge.ts";
import { evenCuts, extendBackward, segmentAfter } from "../bridge/cascade.ts";
import { pin } from "../bridge/conditional.ts";
import { steeringOf, type Steering } from "../bridge/control-law.ts";
import { segmentOver } from "../bridge/segment.ts";
import { exactRowLength, writeExactRow } from "../integrators/exact.ts";
import type { Matrix } from "../linalg/matrix.ts";
import { clamp, lastAtOrBelow, type Vector } from "../linalg/vector.ts";
import { intervalAt } from "../model.ts";
import { eulerRowLength, writeEulerRow } from "./drift-row.ts";
import { endpointsOf, type Endpoints } from "./endpoints.ts";
import { sizesFor, TableWriter, type Sizes } from "./table-layout.ts";
import { timeGridOf, type TimeGrid } from "./time-grid.ts";

export const INTEGRATORS = ["euler", "exact"] as const;
export type Integrator = (typeof INTEGRATORS)[number];

/** What a kernel must know to read a table. */
export interface TableShape {
  readonly integrator: Integrator;
  readonly sizes: Sizes;
  readonly spread: boolean;
  /** How many components each family of the target has. */
  readonly familySizes: Vector;
  readonly rowLength: number;
  /** Positions are stored relative to this point, the source's mean, which keeps float32 accurate in a far scene. */
  readonly origin: Vector;
  readonly endpoints: Endpoints;
}

/** The rows of the steps `first` to `first + count − 1`. */
export interface Piece {
  readonly first: number;
  readonly count: number;
  readonly data: Float64Array<ArrayBuffer>;
}

/** A piece holds about this many numbers, so that any table streams through a small buffer. */
const PIECE_LENGTH = 2 ** 17;
const MAX_PIECE_STEPS = 1024;
/** Pieces are kept for rewinding until they hold this many numbers; later ones are built again when needed. */
const KEPT_LENGTH = 2 ** 24;

/** Everything that moves the particles, built piece by piece as it is asked for. */
export class StepTable {
  readonly shape: TableShape;
  readonly grid: TimeGrid;
  readonly bridge: Bridge;
  readonly pieceSteps: number;
  protected readonly origin: Matrix;
  private readonly kept = new Map<number, Piece>();
  private latest?: Piece;

  constructor(bridge: Bridge, integrator: Integrator, steps: number) {
    const sizes = sizesFor(bridge.dimension);
    const rowLength = integrator === "euler" ? eulerRowLength(bridge, sizes) : exactRowLength(sizes);
    this.bridge = bridge;
    this.origin = bridge.sourceMoments.mean;
    this.grid = timeGridOf(bridge.cascade.breaks, steps);
    this.pieceSteps = clamp(Math.floor(PIECE_LENGTH / rowLength), 1, MAX_PIECE_STEPS);
    this.shape = {
      integrator,
      sizes,
      spread: bridge.spread,
      familySizes: bridge.target.map(({ members }) => members.length),
      rowLength,
      origin: this.origin.toList(),
      endpoints: endpointsOf(bridge, sizes, this.origin),
    };
  }

  get steps(): number {
    return this.grid.times.length - 1;
  }

  /** How many whole steps lie at or before `time`. */
  stepsBefore(time: number): number {
    return lastAtOrBelow(this.grid.times, time);
  }

  pieceWith(step: number): Piece {
    const first = step - (step % this.pieceSteps);
    if (this.latest?.first !== first) this.latest = this.kept.get(first) ?? this.buildPiece(first);
    if (first * this.shape.rowLength < KEPT_LENGTH) this.kept.set(first, this.latest);
    return this.latest;
  }

  /** The step from the last grid point to `time`, on that step's own noise; it has no rows on a grid point. */
  partialStep(time: number): Piece {
    const first = this.stepsBefore(time);
    const start = this.grid.times[first];
    const count = time > start ? 1 : 0;
    const table = new TableWriter(this.shape.sizes, count * this.shape.rowLength);
    if (count > 0) this.writeEvenSteps(table, [start, time]);
    return { first, count, data: table.data };
  }

  /** An Euler row of no duration, from which kernels read the responsibilities at that time. */
  steeringRow(steering: Steering): Float64Array<ArrayBuffer> {
    const table = new TableWriter(this.shape.sizes, eulerRowLength(this.bridge, this.shape.sizes));
    writeEulerRow(table, this.bridge, this.origin, steering, 0);
    return table.data;
  }

  private buildPiece(first: number): Piece {
    const { times, firstSteps } = this.grid;
    const end = Math.min(first + this.pieceSteps, this.steps);
    const table = new TableWriter(this.shape.sizes, (end - first) * this.shape.rowLength);
    for (let from = first; from < end;) {
      const to = Math.min(end, firstSteps[lastAtOrBelow(firstSteps, from) + 1]);
      this.writeEvenSteps(table, times.slice(from, to + 1));
      from = to;
    }
    return { first, count: end - first, data: table.data };
  }

  /** Writes the steps between evenly spaced times of one interval. */
  protected writeEvenSteps(table: TableWriter, times: Vector): void {
    const { bridge, origin } = this;
    const { cascade } = bridge;
    const steps = times.length - 1;
    const h = (times[steps] - times[0]) / steps;
    if (this.shape.integrator === "euler") {
      for (const cut of evenCuts(cascade, times.slice(0, -1))) {
        writeEulerRow(table, bridge, origin, steeringOf(bridge, cut), h);
      }
    } else {
      const stride = segmentOver(cascade.intervals[intervalAt(cascade.breaks, times[0])], h);
      const laterStrides = times.slice(2).map(() => stride);
      for (const after of extendBackward(laterStrides, segmentAfter(cascade, times[steps]))) {
        writeExactRow(table, origin, pin(stride, after));
      }
    }
  }
}
