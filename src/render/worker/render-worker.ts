import { transfer } from "comlink";
import type { GpuPiece } from "../../gpu/gpu-cloud.ts";
import { packMoment, type PackedMoment } from "../../gpu/pack.ts";
import type { Vector } from "../../math/linalg/vector.ts";
import { Cloud } from "../../math/particles/cloud.ts";
import { eulerRowLength } from "../../math/particles/drift-row.ts";
import { NoiseCache } from "../../math/particles/noise-cache.ts";
import { eulerTrouble, type EulerTrouble } from "../../math/particles/stability.ts";
import { StepTable, type TableShape } from "../../math/particles/step-table.ts";
import { solveChecked } from "../../problem/solve.ts";
import type { Drawn } from "../backend.ts";
import { rasterise, type Raster } from "../cpu/rasterise.ts";
import type { Frame, Run } from "../frame.ts";
import { Annotator, type Annotations } from "./annotations.ts";
import { momentOf } from "./frame-data.ts";

export interface RunInfo {
  readonly shape: TableShape;
  readonly seed: number;
  readonly times: Vector;
  /** Steps per piece of the table. */
  readonly pieceSteps: number;
  readonly trouble: EulerTrouble | null;
  /** About how many numbers one particle reads or draws in one step. */
  readonly stepCost: number;
  /** The same for turning it into a sprite. */
  readonly showCost: number;
}

/** Drawing a normal costs about as much as reading this many numbers of the table. */
const NOISE_COST = 16;
/** Grid points times terms that the CPU evaluates for one picture. */
const CPU_GRID_BUDGET = 1.5e6;

/**
 * The float64 half of a painter, in a worker of its own. For the GPU it builds the step table and each frame's small
 * buffers; for the CPU back end it also moves the particles and paints the pixels.
 */
export class Studio {
  private current?: { table: StepTable; seed: number; annotator: Annotator };
  private cloud?: Cloud;
  private readonly noise = new NoiseCache();

  load({ problem, integrator, steps, seed }: Run): RunInfo {
    const bridge = solveChecked(problem);
    const trouble = integrator === "euler" ? eulerTrouble(bridge, steps) : null;
    const table = new StepTable(bridge, integrator, steps);
    this.current = { table, seed, annotator: new Annotator(table, seed) };
    this.cloud = undefined;
    const { shape, grid, pieceSteps } = table;
    return {
      shape,
      seed,
      times: grid.times,
      pieceSteps,
      trouble,
      stepCost: shape.rowLength + NOISE_COST * bridge.dimension,
      showCost: eulerRowLength(bridge, shape.sizes),
    };
  }

  pieceForGpu(step: number): GpuPiece {
    const piece = this.loaded.table.pieceWith(step);
    const data = new Float32Array(piece.data);
    return transfer({ ...piece, data }, [data.buffer]);
  }

  momentForGpu(frame: Frame, gridBudget: number): PackedMoment & { annotations: Annotations } {
    const { table, annotator } = this.loaded;
    const moment = momentOf(table, frame, gridBudget);
    return { ...packMoment(table, frame, moment), annotations: annotator.annotate(frame, moment) };
  }

  resetCloud(count: number): void {
    this.cloud = new Cloud(this.loaded.table, { seed: this.loaded.seed, count }, this.noise);
  }

  /** Returns the milliseconds that it took, without building the piece. */
  advanceCloud(from: number, to: number): number {
    this.loaded.table.pieceWith(from);
    const began = performance.now();
    this.cloud?.moveTo(to);
    return performance.now() - began;
  }

  /** `spare` is the memory of an earlier picture, handed back. */
  drawOnCpu(frame: Frame, spare?: ArrayBuffer): Raster & Drawn {
    const { table, annotator } = this.loaded;
    const moment = momentOf(table, frame, CPU_GRID_BUDGET);
    const raster = rasterise(frame, moment, this.cloud, spare);
    return transfer({ ...raster, annotations: annotator.annotate(frame, moment) }, [raster.pixels.buffer]);
  }

  positions(time: number): Float64Array<ArrayBuffer> {
    const positions = this.cloud?.positionsAt(time) ?? new Float64Array();
    return transfer(positions, [positions.buffer]);
  }

  private get loaded(): NonNullable<Studio["current"]> {
    if (!this.current) throw new Error("No run is loaded.");
    return this.current;
  }
}
