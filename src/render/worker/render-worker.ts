/**
 * The float64 half of a renderer, which runs in a worker of its own. This part solves the problem and prepares each
 * frame. Each back end extends it with what it alone needs.
 */

import { integratorNamed, type IntegratorName } from "../../math/integrators/index.ts";
import type { Vector } from "../../math/linalg/vector.ts";
import { driftRowLength } from "../../math/particles/drift-row.ts";
import type { StabilityWarning, TableShape } from "../../math/particles/integrator.ts";
import { StepTable } from "../../math/particles/step-table.ts";
import { solveChecked } from "../../problem/solve.ts";
import type { Frame, Run } from "../frame.ts";
import { Annotator, type Annotations } from "./annotations.ts";
import { frameDataOf, type FrameData } from "./frame-data.ts";

/** What the page must know of a run in order to schedule its steps. */
export interface RunInfo {
  readonly integrator: IntegratorName;
  readonly shape: TableShape;
  readonly seed: number;
  /** The time grid. */
  readonly times: Vector;
  /** Steps per chunk of the table. */
  readonly chunkSteps: number;
  readonly warning: StabilityWarning | null;
  /** The cost of one particle's step: about how many numbers it reads from the table or draws as noise. */
  readonly stepCost: number;
  /** The same for turning a particle into a sprite. */
  readonly showCost: number;
}

/** Drawing a normal costs about as much as reading this many numbers of the table. */
const NOISE_COST = 16;

interface LoadedRun {
  readonly table: StepTable;
  readonly seed: number;
  readonly annotator: Annotator;
}

export class RenderWorker {
  private current?: LoadedRun;

  load({ problem, integrator, steps, seed }: Run): RunInfo {
    const bridge = solveChecked(problem);
    const table = new StepTable(bridge, integratorNamed(integrator), steps);
    const warning = table.integrator.checkStability(bridge, steps);
    this.current = { table, seed, annotator: new Annotator(table, seed) };
    const { shape, grid, chunkSteps } = table;
    return {
      integrator,
      shape,
      seed,
      times: grid.times,
      chunkSteps,
      warning,
      stepCost: shape.rowLength + NOISE_COST * bridge.dimension,
      showCost: driftRowLength(bridge, shape.sizes),
    };
  }

  protected prepare(frame: Frame, gridBudget: number): { frameData: FrameData; annotations: Annotations } {
    const { table, annotator } = this.loaded;
    const frameData = frameDataOf(table, frame, gridBudget);
    return { frameData, annotations: annotator.annotate(frame, frameData) };
  }

  protected get loaded(): LoadedRun {
    if (!this.current) throw new Error("No run is loaded.");
    return this.current;
  }
}
