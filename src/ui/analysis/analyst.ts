import type { Bridge } from "../../math/bridge/bridge.ts";
import { evaluatorOf, fieldAt, isDefined, type PointValues } from "../../math/bridge/field.ts";
import { projectField } from "../../math/bridge/projection.ts";
import type { Corridor } from "../../math/corridor.ts";
import { agreementOf, type Agreement } from "../../math/figures/agreement.ts";
import { reportOf, type Report } from "../../problem/report.ts";
import { curvesOf, type CurvePoint } from "../../math/figures/curves.ts";
import { corridorKernel } from "../../math/figures/overlap.ts";
import { Matrix } from "../../math/linalg/matrix.ts";
import { rowsOf } from "../../math/linalg/vector.ts";
import { intervalAt, type BridgeProblem, type Component, type Rows, type Vector } from "../../math/model.ts";
import { PathRecorder, type Paths } from "../../math/particles/path-recorder.ts";
import { StepTable } from "../../math/particles/step-table.ts";
import { eulerTrouble } from "../../math/particles/euler-health.ts";
import { responsibilitiesOf } from "../../math/bridge/density.ts";
import type { Problem, Simulation } from "../../problem/problem.ts";
import { solveChecked } from "../../problem/solve.ts";

export interface ProbeReading extends Omit<PointValues, "lookUpLaw"> {
  readonly point: Vector;
  readonly kappa: number;
  /** The likeliest Gaussians of the look-up law, each with the ending that it belongs to. */
  readonly law: readonly (Component & { readonly ending: number })[];
}

export interface Figures extends Report {
  readonly curves: readonly CurvePoint[];
}

export interface PathBundle extends Paths {
  /** Per path, the responsibilities at its end. */
  readonly endings: Rows;
}

const LAW_COMPONENTS = 12;

/** Answers questions about one problem at a time, in a worker. */
export class Analyst {
  private solved?: Bridge;

  load(problem: BridgeProblem): void {
    this.solved = undefined;
    this.solved = solveChecked(problem);
  }

  /** Null where the fields are not defined. */
  probe(time: number, point: Vector, axes: Rows): ProbeReading | null {
    const { bridge } = this;
    const field = projectField(fieldAt(bridge, Math.min(time, bridge.horizon)), Matrix.fromRows(axes));
    if (!isDefined(field)) return null;
    const { lookUpLaw, ...values } = evaluatorOf(field)(point);
    const law = lookUpLaw().map((component, pair) => ({ ...component, ending: pair % bridge.targetCount }));
    const kappa = bridge.cascade.intervals[intervalAt(bridge.cascade.breaks, time)].kappa.value;
    return { ...values, point, kappa, law: law.sort((a, b) => b.weight - a.weight).slice(0, LAW_COMPONENTS) };
  }

  figures(goals: Pick<Problem, "objective" | "blocks">): Figures {
    return { ...reportOf(this.bridge, goals), curves: curvesOf(this.bridge, goals.objective?.corridor) };
  }

  agreement(time: number, positions: Float64Array, axes: Rows, corridor?: Corridor): Agreement {
    const kernel = corridor && corridorKernel(corridor, time);
    return agreementOf(this.bridge, time, rowsOf(positions, this.bridge.dimension), Matrix.fromRows(axes), kernel);
  }

  /** Null if Euler would blow up. */
  paths({ integrator, steps, seed, particles }: Simulation): PathBundle | null {
    const { bridge } = this;
    if (integrator === "euler" && eulerTrouble(bridge, steps)?.kind === "unstable") return null;
    const recorder = new PathRecorder(new StepTable(bridge, integrator, steps), { seed, count: particles });
    const { times, paths } = recorder.upTo(bridge.horizon);
    const responsibilities = responsibilitiesOf(bridge.target, bridge.targetCount);
    return { times, paths, endings: paths.map((path) => responsibilities(path[path.length - 1])) };
  }

  private get bridge(): Bridge {
    if (!this.solved) throw new Error("No problem is loaded.");
    return this.solved;
  }
}
