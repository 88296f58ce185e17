import { gradeSubmission, type Grade } from "../../formats/grade.ts";
import type { PointSets } from "../../formats/import/slices.ts";
import type { Bridge } from "../../math/bridge/bridge.ts";
import { responsibilitiesOf } from "../../math/bridge/density.ts";
import { evaluatorOf, fieldAt, isDefined, type PointValues } from "../../math/bridge/field.ts";
import { projectField } from "../../math/bridge/projection.ts";
import { meanPaths, routeNodes } from "../../math/bridge/route.ts";
import { agreementOf, type Agreement } from "../../math/checks/agreement.ts";
import { particleCheckOf, type ParticleCheck } from "../../math/checks/particle-check.ts";
import { integratorNamed } from "../../math/integrators/index.ts";
import { Matrix } from "../../math/linalg/matrix.ts";
import { clamp, rowsOf, type Rows, type Vector } from "../../math/linalg/vector.ts";
import { corridorKernel } from "../../math/metrics/corridor-loss.ts";
import { curvesOf, type CurvePoint } from "../../math/metrics/curves.ts";
import { intervalAt, type BridgeProblem, type Component } from "../../math/model.ts";
import type { Corridor } from "../../math/objective.ts";
import { PathRecorder, type Paths } from "../../math/particles/path-recorder.ts";
import { StepTable } from "../../math/particles/step-table.ts";
import type { Problem, Simulation } from "../../problem/problem.ts";
import { readingsOf, type MetricReading, type Reportable } from "../../problem/report.ts";
import { solveChecked } from "../../problem/solve.ts";
import { isTimePlot } from "../../render/frame.ts";
import { RouteCache, type MeanPath } from "../../render/worker/route-cache.ts";
import { measureGoals } from "../../teaching/goals.ts";
import type { Goal } from "../../teaching/lesson.ts";

export interface ProbeReading extends Omit<PointValues, "lookUpLaw"> {
  readonly point: Vector;
  readonly kappa: number;
  /** The likeliest Gaussians of the look-up law, each with the ending that it belongs to. */
  readonly law: readonly (Component & { readonly ending: number })[];
}

export interface Figures {
  readonly readings: readonly MetricReading[];
  readonly curves: readonly CurvePoint[];
}

export interface PathBundle extends Paths {
  /** Per path, the responsibilities at its end. */
  readonly endings: Rows;
}

export interface RoutePaths {
  readonly times: Vector;
  readonly endings: readonly (readonly Component[])[];
}

const LAW_COMPONENTS = 12;
const PATH_POINTS = 120;

/** Answers questions about one problem at a time, in a worker. */
export class AnalysisWorker {
  private solved?: Bridge;

  load(problem: BridgeProblem): void {
    this.solved = undefined;
    this.solved = solveChecked(problem);
  }

  /** Null where the fields are not defined. In a time plot the point's own time counts, not the clock's. */
  probe(now: number, point: Vector, axes: Rows): ProbeReading | null {
    const { bridge } = this;
    const overTime = isTimePlot(axes);
    const time = clamp(overTime ? point[0] : now, 0, bridge.horizon);
    const field = projectField(fieldAt(bridge, time), Matrix.fromRows(axes));
    if (!isDefined(field)) return null;
    const { lookUpLaw, ...values } = evaluatorOf(field)(overTime ? [0, point[1]] : point);
    const atEnd = (place: Vector): number[] => [overTime ? bridge.horizon : place[0], place[1]];
    const law = lookUpLaw().map((part, pair) => ({
      ...part,
      mean: atEnd(part.mean),
      ending: pair % bridge.targetCount,
    }));
    return {
      ...values,
      point,
      lookUp: atEnd(values.lookUp),
      kappa: bridge.cascade.intervals[intervalAt(bridge.cascade.breaks, time)].kappa.value,
      law: law.sort((a, b) => b.weight - a.weight).slice(0, LAW_COMPONENTS),
    };
  }

  /** Null if the steps are unstable. */
  particleCheck(simulation: Simulation, sizes: Vector): ParticleCheck | null {
    const table = this.stableTable(simulation);
    return table && particleCheckOf(table, { seed: simulation.seed, count: simulation.particles }, sizes);
  }

  figures(problem: Reportable): Figures {
    return { readings: readingsOf(this.bridge, problem), curves: curvesOf(this.bridge, problem.objective?.corridor) };
  }

  goals(problem: Pick<Problem, "objective" | "blocks" | "simulation">, goals: readonly Goal[]): (number | null)[] {
    return measureGoals(this.bridge, problem, goals);
  }

  grade(submission: PointSets): Grade[] {
    return gradeSubmission(this.bridge, submission);
  }

  agreement(time: number, positions: Float64Array, axes: Rows, corridor?: Corridor): Agreement {
    const kernel = corridor && corridorKernel(corridor, time);
    return agreementOf(this.bridge, time, rowsOf(positions, this.bridge.dimension), Matrix.fromRows(axes), kernel);
  }

  /** Paths along the rows of `axes`. Null if the steps are unstable. */
  paths(simulation: Simulation, axes: Rows): PathBundle | null {
    const { bridge } = this;
    const table = this.stableTable(simulation);
    if (!table) return null;
    const recorder = new PathRecorder(table, { seed: simulation.seed, count: simulation.particles }, PATH_POINTS);
    const { times, paths } = recorder.upTo(bridge.horizon);
    const [responsibilities, projection] = [
      responsibilitiesOf(bridge.target, bridge.targetCount),
      Matrix.fromRows(axes),
    ];
    return {
      times,
      paths: paths.map((path) => path.map((point) => projection.apply(point))),
      endings: paths.map((path) => responsibilities(path[path.length - 1])),
    };
  }

  /** Per ending, its mean and covariance along the rows of `axes`, at each of the route's times. */
  route(axes: Rows): RoutePaths {
    const nodes = routeNodes(this.bridge, Matrix.fromRows(axes));
    return { times: nodes.map(({ time }) => time), endings: meanPaths(this.bridge, nodes) };
  }

  /** The mean paths of other problems than the loaded one, each in its own plane. */
  sketches(scenes: readonly { problem: BridgeProblem; axes: Rows }[]): (readonly MeanPath[])[] {
    return scenes.map(({ problem, axes }) => new RouteCache(solveChecked(problem)).meanPathsIn(axes));
  }

  private stableTable({ integrator: name, steps }: Simulation): StepTable | null {
    const integrator = integratorNamed(name);
    const unstable = integrator.checkStability(this.bridge, steps)?.kind === "unstable";
    return unstable ? null : new StepTable(this.bridge, integrator, steps);
  }

  private get bridge(): Bridge {
    if (!this.solved) throw new Error("No problem is loaded.");
    return this.solved;
  }
}
