/**
 * The part of a renderer that computes in float64, in its own worker. This base class solves the problem and prepares
 * each frame. The CPU and GPU back ends each extend it.
 */

import type { Bridge } from "../../math/bridge/bridge.ts";
import { hasStepError, type StabilityWarning } from "../../math/integrators/integrator.ts";
import { clamp } from "../../math/linalg/vector.ts";
import type { BridgeProblem } from "../../math/model.ts";
import { MAX_STRIDE } from "../../math/particles/long-steps.ts";
import type { StepTable } from "../../math/particles/step-table.ts";
import { brief } from "../../problem/input-error.ts";
import { isSame } from "../../problem/problem.ts";
import { solveChecked } from "../../problem/solve.ts";
import { stepTableFor } from "../../problem/step-table.ts";
import { planOf, type Plan } from "../../simulation/plan.ts";
import type { Arrows, Frame, Run } from "../frame.ts";
import { Annotator, type Annotations } from "./annotations.ts";
import { arrowsOf } from "./arrows.ts";
import { frameDataOf, type FrameData } from "./frame-data.ts";
import type { MeanPath } from "./mean-paths.ts";
import { RouteCache } from "./route-cache.ts";
import type { RouteTerms } from "./route-terms.ts";

/** What the page must know of a run in order to schedule its steps and its pictures. */
export interface RunInfo extends Plan {
  /** How the particles are moved, in words. */
  readonly method: string;
  readonly warning: StabilityWarning | null;
  /** The most steps that a draft may merge into one. It is a power of two. */
  readonly maxStride: number;
  readonly forgetsErrors: boolean;
  /** The cost of turning one particle into a sprite. */
  readonly showCost: number;
}

const NO_PATHS: readonly MeanPath[] = [];
/** Factors on the grid budget: `fine` for an exported picture, and `rough` for a frame during a gesture. */
const BUDGET = { fine: 20, rough: 0.05 };

interface LoadedRun {
  readonly table: StepTable;
  /** The step table with which the particles are simulated. It differs from `table` only after `shiftGuides`. */
  readonly particleTable: StepTable;
  readonly seed: number;
  readonly annotator: Annotator;
  readonly route: RouteCache;
}

/**
 * Everything that is needed to draw a frame. `route` stays the identical object until the route changes, so callers can
 * cache by identity.
 */
export interface Prepared {
  readonly frameData: FrameData;
  readonly route?: RouteTerms;
  readonly arrows: Arrows | null;
  readonly annotations: Annotations;
}

const routes = new WeakMap<Bridge, RouteCache>();

function viewsOf(table: StepTable, seed: number): Omit<LoadedRun, "particleTable"> {
  const { reference } = table.process;
  const route = routes.get(reference) ?? new RouteCache(reference);
  routes.set(reference, route);
  return { table, seed, annotator: new Annotator(table, seed), route };
}

function methodOf({ integrator, process: { stochasticity, exactStart } }: StepTable): string {
  return [
    integrator.label,
    stochasticity !== 1 && !integrator.isSampler && `stochasticity ${brief(stochasticity)}`,
    exactStart && hasStepError(integrator) && `exact steps until t = ${brief(exactStart.until)}`,
  ]
    .filter(Boolean)
    .join(", ");
}

export class RenderWorker {
  private sentPaths?: readonly MeanPath[];
  private current?: LoadedRun;
  private solved?: { readonly problem: BridgeProblem; readonly bridge: Bridge };

  load(run: Run): RunInfo {
    const { seed } = run;
    const table = stepTableFor(this.bridgeOf(run), run);
    const { warning, mergeable } = this.checkSteps(table);
    this.current = { ...viewsOf(table, seed), particleTable: table };
    return {
      ...planOf(table, seed),
      method: methodOf(table),
      warning,
      maxStride: !table.allowsLongSteps ? 1 : 2 ** Math.floor(Math.log2(clamp(mergeable, 1, MAX_STRIDE))),
      forgetsErrors: table.process.forgetsErrors,
      showCost: table.process.shares.cost,
    };
  }

  /**
   * Loads a run that differs from the particles' current run only in its guide points. The particles are kept, and are
   * drawn shifted.
   */
  shiftGuides(run: Run): void {
    const table = stepTableFor(this.bridgeOf(run), run);
    this.current = { ...viewsOf(table, run.seed), particleTable: this.loaded.particleTable };
  }

  protected checkSteps(table: StepTable): ReturnType<StepTable["check"]> {
    return table.check();
  }

  protected prepare(frame: Frame, gridBudget: number): Prepared {
    const { table, particleTable, annotator, route } = this.loaded;
    const budget = gridBudget * (frame.fine ? BUDGET.fine : frame.rough ? BUDGET.rough : 1);
    const frameData = frameDataOf(table, frame, budget, particleTable);
    const { layers, viewport, rough } = frame;
    // The plan layer draws the mean path of each pair as a band. These bands replace the mean paths of the endings.
    const paths = layers.plan
      ? route.bandsIn(viewport.axes, rough)
      : layers.route
        ? route.meanPathsIn(viewport.axes, rough)
        : NO_PATHS;
    const newPaths = paths === this.sentPaths ? undefined : paths;
    this.sentPaths = paths;
    const annotations = { ...annotator.annotate(frame, frameData), newPaths };
    return { frameData, route: route.termsFor(frame, budget), arrows: arrowsOf(frame, frameData), annotations };
  }

  /** Solves the run's problem, or reuses the last solution if only the simulation's settings have changed. */
  private bridgeOf({ problem }: Run): Bridge {
    if (!this.solved || !isSame(problem, this.solved.problem)) this.solved = { problem, bridge: solveChecked(problem) };
    return this.solved.bridge;
  }

  protected get loaded(): LoadedRun {
    if (!this.current) throw new Error("No run is loaded.");
    return this.current;
  }
}
