import { rowsOf } from "../linalg/vector.ts";
import { BATCH } from "./batch.ts";
import type { NoiseCache } from "./noise-cache.ts";
import type { StepTable } from "./step-table.ts";
import { Mover } from "./stepper.ts";

export interface Particles {
  readonly seed: number;
  readonly count: number;
  /** The number of the first particle. A path depends on its number, never on how many others there are. */
  readonly first?: number;
}

/** Particles in float64. Their memory does not grow with the steps: going back replays the noise from the start. */
export class Cloud {
  readonly table: StepTable;
  readonly count: number;
  /** How many whole steps the particles have taken. */
  step = 0;
  private readonly first: number;
  private readonly mover: Mover;
  private readonly batches: Float64Array[] = [];

  constructor(table: StepTable, { seed, count, first = 0 }: Particles, cache?: NoiseCache) {
    this.table = table;
    this.count = count;
    this.first = first;
    this.mover = new Mover(table.shape, seed, cache);
  }

  moveTo(goal: number): void {
    if (goal < this.step) this.step = 0;
    while (this.step < goal) {
      const piece = this.table.pieceWith(this.step);
      const to = Math.min(goal, piece.first + piece.count);
      this.forEachBatch((mover, offset) => {
        mover.advance(piece, this.step, to);
        (this.batches[offset / BATCH] ??= new Float64Array(mover.x.length)).set(mover.x);
      });
      this.step = to;
    }
  }

  /** Shows each batch at exactly `time`. The paths do not continue from the partial step that this takes. */
  visit(time: number, look: (mover: Mover, offset: number, count: number) => void): void {
    this.moveTo(this.table.stepsBefore(time));
    const partial = this.table.partialStep(time);
    this.forEachBatch((mover, offset, count) => {
      mover.advance(partial);
      look(mover, offset, count);
    });
  }

  /** One row of d coordinates per particle. */
  positionsAt(time: number): Float64Array<ArrayBuffer> {
    const { origin } = this.table.shape;
    const positions = new Float64Array(this.count * origin.length);
    this.visit(time, ({ x }, offset, count) => {
      origin.forEach((shift, j) => {
        for (let i = 0; i < count; i++) positions[(offset + i) * origin.length + j] = shift + x[j * BATCH + i];
      });
    });
    return positions;
  }

  pointsAt(time: number): number[][] {
    return rowsOf(this.positionsAt(time), this.table.shape.sizes.dimension);
  }

  private forEachBatch(work: (mover: Mover, offset: number, count: number) => void): void {
    for (let offset = 0; offset < this.count; offset += BATCH) {
      const count = Math.min(BATCH, this.count - offset);
      this.mover.begin(this.first + offset, count);
      if (this.step > 0) this.mover.x.set(this.batches[offset / BATCH]);
      work(this.mover, offset, count);
    }
  }
}
