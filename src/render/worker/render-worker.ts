/**
 * The float64 half of a renderer, which runs in a worker of its own. This part solves the problem and prepares each
 * frame. Each back end extends it with what it alone needs.
 */

import { integratorNamed, type IntegratorName } from "../../math/integrators/index.ts";
import { clamp, type Vector } from "../../math/linalg/vector.ts";
import { driftRowLength } from "../../math/particles/drift-row.ts";
import type { StabilityWarning, TableShape } from "../../math/particles/integrator.ts";
import { MAX_STRIDE } from "../../math/particles/long-steps.ts";
import { mergeableSteps } from "../../math/particles/stability.ts";
import { StepTable } from "../../math/particles/step-table.ts";
import { solveChecked } from "../../problem/solve.ts";
import type { Frame, Run } from "../frame.ts";
import { Annotator, type Annotations } from "./annotations.ts";
import { frameDataOf, type FrameData } from "./frame-data.ts";
import { RouteCache, type MeanPath } from "./route-cache.ts";
import type { RouteTerms } from "./route-terms.ts";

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
  /** How many steps a draft may take as one: a power of two. */
  readonly maxStride: number;
  /** The cost of one particle's step: about how many numbers it reads from the table or draws as noise. */
  readonly stepCost: number;
  /** The same for turning a particle into a sprite. */
  readonly showCost: number;
}

/** Drawing a normal costs about as much as reading this many numbers of the table. */
const NOISE_COST = 16;
const NO_PATHS: readonly MeanPath[] = [];
/** How many times the usual work a fine frame may take. */
const FINE_BUDGET = 20;

interface LoadedRun {
  readonly table: StepTable;
  /** The one that the particles follow. It is another only after `shiftGuides`. */
  readonly particleTable: StepTable;
  readonly seed: number;
  readonly annotator: Annotator;
  readonly route: RouteCache;
}

/** All that a frame needs. The route keeps its identity until it changes. */
export interface Prepared {
  readonly frameData: FrameData;
  readonly route?: RouteTerms;
  readonly annotations: Annotations;
}

function viewsOf(table: StepTable, seed: number): Omit<LoadedRun, "particleTable"> {
  return { table, seed, annotator: new Annotator(table, seed), route: new RouteCache(table.bridge) };
}

export class RenderWorker {
  private sentPaths?: readonly MeanPath[];
  private current?: LoadedRun;

  load({ problem, integrator, steps, seed }: Run): RunInfo {
    const bridge = solveChecked(problem);
    const table = new StepTable(bridge, integratorNamed(integrator), steps);
    const warning = table.integrator.checkStability(bridge, steps);
    this.current = { ...viewsOf(table, seed), particleTable: table };
    const { shape, grid, chunkSteps } = table;
    return {
      integrator,
      shape,
      seed,
      times: grid.times,
      chunkSteps,
      warning,
      maxStride: 2 ** Math.floor(Math.log2(clamp(mergeableSteps(bridge, steps), 1, MAX_STRIDE))),
      stepCost: shape.rowLength + NOISE_COST * bridge.dimension,
      showCost: driftRowLength(bridge, shape.sizes),
    };
  }

  /** Takes a run that differs from the particles' only in its guide points. The particles stay, and are drawn shifted. */
  shiftGuides({ problem, steps, seed }: Run): void {
    const { particleTable } = this.loaded;
    const table = new StepTable(solveChecked(problem), particleTable.integrator, steps);
    this.current = { ...viewsOf(table, seed), particleTable };
  }

  protected prepare(frame: Frame, gridBudget: number): Prepared {
    const { table, particleTable, annotator, route } = this.loaded;
    const budget = frame.fine ? FINE_BUDGET * gridBudget : gridBudget;
    const frameData = frameDataOf(table, frame, budget, particleTable);
    const paths = frame.layers.route ? route.meanPathsIn(frame.viewport.axes) : NO_PATHS;
    const newPaths = paths === this.sentPaths ? undefined : paths;
    this.sentPaths = paths;
    const annotations = { ...annotator.annotate(frame, frameData), newPaths };
    return { frameData, route: route.termsFor(frame, budget), annotations };
  }

  protected get loaded(): LoadedRun {
    if (!this.current) throw new Error("No run is loaded.");
    return this.current;
  }
}
