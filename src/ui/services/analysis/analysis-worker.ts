import { gradeSubmission, type Grade, type GradedProblem } from "../../../formats/grading/grade.ts";
import type { PointSets } from "../../../formats/import/point-sets.ts";
import { lastLeg, type Bridge } from "../../../math/bridge/bridge.ts";
import { legAt } from "../../../math/bridge/cascade.ts";
import { responsibilitiesOf } from "../../../math/bridge/density.ts";
import { fieldAt } from "../../../math/bridge/field.ts";
import { noiseMatrixOf } from "../../../math/bridge/noise.ts";
import { evaluatorOf, type PointValues } from "../../../math/bridge/point-values.ts";
import { projectField, showsForce } from "../../../math/bridge/projection.ts";
import { streamPaths, streamsOf, type StreamPath } from "../../../math/bridge/route-paths.ts";
import { routeNodes } from "../../../math/bridge/route.ts";
import { agreementOf, type Agreement } from "../../../math/checks/agreement.ts";
import { particleCheckOf, type ParticleCheck } from "../../../math/checks/particle-check.ts";
import { guidedClassOf, type Guidance } from "../../../math/fields/guidance.ts";
import { euler } from "../../../math/integrators/euler.ts";
import { heun } from "../../../math/integrators/heun.ts";
import { lossFor } from "../../../math/learning/learner.ts";
import type { LossShare } from "../../../math/learning/loss.ts";
import { meanFieldGuides } from "../../../math/learning/mean-field.ts";
import { Matrix } from "../../../math/linalg/matrix.ts";
import { clamp, rowsOf, type Rows, type Vector } from "../../../math/linalg/vector.ts";
import { totalCostOf } from "../../../math/metrics/costs.ts";
import { curvesOf, type CurvePoint } from "../../../math/metrics/curves.ts";
import { endMismatchOf, QUICK_BUDGET, type EndMismatch } from "../../../math/metrics/end-mismatch.ts";
import { finalVariancesOf, type VarianceAtCount } from "../../../math/metrics/final-variance.ts";
import { guidanceSummaryOf, type GuidanceSummary } from "../../../math/metrics/guidance.ts";
import { METRICS } from "../../../math/metrics/index.ts";
import { measurementOf } from "../../../math/metrics/metric.ts";
import { pathErrorsOf } from "../../../math/metrics/paths.ts";
import { samplerErrorsOf, type SamplerErrors } from "../../../math/metrics/sample-error.ts";
import { type BridgeProblem, type Component, type Coupling } from "../../../math/model.ts";
import { corridorKernel, type Objective } from "../../../math/objective.ts";
import { PathRecorder, type Paths } from "../../../math/particles/path-recorder.ts";
import type { StepTable } from "../../../math/particles/step-table.ts";
import type { Estimate } from "../../../math/sampling/expectation.ts";
import { InputError } from "../../../problem/input-error.ts";
import { learningSettingsOf } from "../../../problem/learning.ts";
import type { Problem, Simulation } from "../../../problem/problem.ts";
import { plansOf, readingsOf, type MetricReading, type Reportable } from "../../../problem/report.ts";
import { riskVerdictsOn, type RiskVerdict } from "../../../problem/risk-verdicts.ts";
import { solveChecked } from "../../../problem/solve.ts";
import { restrictedTo, stepTableFor } from "../../../problem/step-table.ts";
import { sweepRow } from "../../../problem/sweep.ts";
import { verdictsOn, type Verdict } from "../../../problem/verdicts.ts";
import { isTimePlot } from "../../../render/frame.ts";
import type { MeanPath } from "../../../render/worker/mean-paths.ts";
import { RouteCache } from "../../../render/worker/route-cache.ts";
import { measureGoals, type Measured } from "../../../teaching/goals.ts";
import type { Goal } from "../../../teaching/lesson.ts";
import { inHundredths } from "../../../workers/serve.ts";

export interface ProbeReading extends Omit<PointValues, "lookUpLaw"> {
  readonly point: Vector;
  /**
   * The index of the leg that the probe's time lies in. The responsibilities and the look-up refer to the end of this
   * leg.
   */
  readonly leg: number;
  /**
   * The noise level in the stage's plane. Multiplying the score by it gives a velocity. It is 0 if no noise acts there.
   */
  readonly kappa: number;
  /** Whether `control` is a force rather than a velocity, as for the positions of a problem with momentum. */
  readonly isForce: boolean;
  /**
   * The heaviest Gaussians in the distribution of where a particle at the probe will end, each with its ending's index.
   */
  readonly law: readonly (Component & { readonly ending: number })[];
}

export interface Metrics {
  readonly readings: readonly MetricReading[];
  readonly curves: readonly CurvePoint[];
}

export interface PathBundle extends Paths {
  /** For each path, the responsibilities of the endings at the path's last point. */
  readonly endings: Rows;
}

/** The route along one leg. */
export interface RoutePaths {
  readonly times: Vector;
  readonly streams: readonly StreamPath[];
}

/** The result of solving a problem with one particular coupling. */
export interface CouplingTrial {
  /** The total cost. Absent if the problem cannot have this coupling. */
  readonly cost?: Estimate;
  /** The reason why the problem cannot have this coupling. */
  readonly refusal?: string;
  /** The transport plan of each leg. */
  readonly plans?: readonly Rows[];
}

/** For each integrator, the path error at each of the requested step counts. */
export type PathErrors = Readonly<Record<"euler" | "heun", Vector>>;

const LAW_COMPONENTS = 12;
const PATH_POINTS = 120;

/** Answers questions about one problem at a time, in a worker. */
export class AnalysisWorker {
  private solved?: Bridge;

  load(problem: BridgeProblem): void {
    this.solved = undefined;
    this.solved = solveChecked(problem);
  }

  /**
   * Evaluates the fields at `point`, or returns null if they are not defined at that time. If the stage's horizontal
   * axis is time, the time is taken from `point` and `now` is ignored.
   */
  probe(now: number, point: Vector, axes: Rows, guidance?: Guidance): ProbeReading | null {
    const bridge = this.referenceFor(guidance);
    const overTime = isTimePlot(axes);
    const time = clamp(overTime ? point[0] : now, 0, bridge.horizon);
    const field = projectField(fieldAt(bridge, time), Matrix.fromRows(axes));
    if (!field.isDefined) return null;
    const { lookUpLaw, ...values } = evaluatorOf(field)(overTime ? [0, point[1]] : point);
    const leg = legAt(bridge, time);
    const atEnd = (place: Vector): number[] => [overTime ? leg.end : place[0], place[1]];
    const law = lookUpLaw().map((part) => ({ ...part, mean: atEnd(part.mean) }));
    return {
      ...values,
      point,
      leg: bridge.legs.indexOf(leg),
      lookUp: atEnd(values.lookUp),
      kappa: Matrix.fromRows(axes).sandwich(noiseMatrixOf(field.interval)).norm1(),
      isForce: showsForce(field.interval, Matrix.fromRows(axes)),
      law: law.sort((a, b) => b.weight - a.weight).slice(0, LAW_COMPONENTS),
    };
  }

  /** Returns null if the simulation has no guidance. */
  guidanceSummary(simulation: Simulation): GuidanceSummary | null {
    const { bridge } = this;
    const { guidance } = simulation;
    if (!guidance) return null;
    const { integrator } = stepTableFor(bridge, simulation);
    return guidanceSummaryOf({ bridge, simulation: { ...simulation, integrator } }, guidance);
  }

  /** Null unless the problem is a diffusion model. */
  samplerErrors(steps: Vector): SamplerErrors | null {
    return this.bridge.levelsAt ? samplerErrorsOf(this.bridge, steps) : null;
  }

  /** Null if the steps are unstable. */
  particleCheck(simulation: Simulation, sizes: Vector): ParticleCheck | null {
    const table = this.stableTable(simulation);
    return table && particleCheckOf(table, { seed: simulation.seed, count: simulation.particles }, sizes);
  }

  metrics(problem: Reportable, onProgress?: (share: number) => void): Metrics {
    const labels = METRICS.filter(({ reportKey }) => reportKey).map(({ label }) => label);
    const report = inHundredths(onProgress);
    // In the progress, the curves count as one more metric.
    const readings = readingsOf(this.bridge, problem, (share, label) =>
      report((labels.indexOf(label) + share) / (labels.length + 1)),
    );
    return { readings, curves: curvesOf(this.bridge, problem.objective) };
  }

  /** `problem` must be the problem that was passed to `load`, together with its objective. */
  verdicts(problem: Problem): Verdict[] {
    return verdictsOn(this.bridge, problem);
  }

  risks(objective: Objective): RiskVerdict[] {
    return riskVerdictsOn(this.bridge, objective);
  }

  shares(problem: Problem): LossShare[] {
    const loss = lossFor(problem, learningSettingsOf(problem));
    return loss.sharesAt(loss.start, problem.protocol);
  }

  readonly meanFieldGuides = meanFieldGuides;
  readonly sweepRow = sweepRow;

  goals(problem: Measured, goals: readonly Goal[], probe?: Vector): (number | null)[] {
    return measureGoals(this.bridge, problem, goals, probe);
  }

  /** Null if the steps are unstable. */
  variancesByCount(simulation: Simulation, counts: Vector): VarianceAtCount[] | null {
    const table = this.stableTable(simulation);
    return table && finalVariancesOf(table, simulation.seed, counts);
  }

  pathErrors(steps: Vector): PathErrors | null {
    const errorOf = pathErrorsOf(this.bridge);
    return errorOf && { euler: steps.map((n) => errorOf(euler, n)), heun: steps.map((n) => errorOf(heun, n)) };
  }

  /** `problem` must be the problem that was passed to `load`. */
  grade(problem: GradedProblem, submission: PointSets): Grade[] {
    return gradeSubmission(problem, this.bridge, submission);
  }

  agreement(
    time: number,
    positions: Float64Array,
    axes: Rows,
    { corridor, plane }: Objective,
    guidance?: Guidance,
  ): Agreement {
    const kernel = corridor && corridorKernel(corridor, time);
    return agreementOf(
      this.referenceFor(guidance),
      time,
      rowsOf(positions, this.bridge.dimension),
      Matrix.fromRows(axes),
      kernel,
      plane,
    );
  }

  /** Simulates paths, and projects them onto the rows of `axes`. Returns null if the steps are unstable. */
  paths(simulation: Simulation, axes: Rows): PathBundle | null {
    const { bridge } = this;
    const table = this.stableTable(simulation);
    if (!table) return null;
    const recorder = new PathRecorder(table, { seed: simulation.seed, count: simulation.particles }, PATH_POINTS);
    const { times, paths } = recorder.upTo(bridge.horizon);
    const responsibilities = responsibilitiesOf(lastLeg(bridge).arrival, lastLeg(bridge).targetCount);
    const projection = Matrix.fromRows(axes);
    return {
      times,
      paths: paths.map((path) => path.map((point) => projection.apply(point))),
      endings: paths.map((path) => responsibilities(path[path.length - 1])),
    };
  }

  /**
   * For each leg and stream, the mean and covariance projected onto `axes`, at each time at which the route is sampled.
   */
  route(axes: Rows, guidance?: Guidance): RoutePaths[] {
    return this.referenceFor(guidance).legs.map((leg) => {
      const nodes = routeNodes(leg, this.bridge.horizon, Matrix.fromRows(axes));
      return { times: nodes.map(({ time }) => time), streams: streamPaths(streamsOf(leg), nodes) };
    });
  }

  /** `problem` must be the problem that was passed to `load`. */
  tryCoupling(problem: BridgeProblem, coupling: Coupling): CouplingTrial {
    try {
      const bridge = coupling === problem.coupling ? this.bridge : solveChecked({ ...problem, coupling });
      return { cost: totalCostOf(measurementOf(bridge, {})), plans: plansOf(bridge) };
    } catch (error) {
      if (error instanceof InputError) return { refusal: error.message };
      throw error;
    }
  }

  endMismatch(): EndMismatch {
    return endMismatchOf(this.bridge, QUICK_BUDGET);
  }

  /**
   * Solves each of the given problems, and returns its mean paths projected onto its axes. The loaded problem is not
   * used.
   */
  sketches(scenes: readonly { problem: BridgeProblem; axes: Rows }[]): (readonly MeanPath[])[] {
    return scenes.map(({ problem, axes }) => new RouteCache(solveChecked(problem)).meanPathsIn(axes));
  }

  private referenceFor(guidance?: Guidance): Bridge {
    return restrictedTo(this.bridge, guidedClassOf(guidance));
  }

  private stableTable(simulation: Simulation): StepTable | null {
    const table = stepTableFor(this.bridge, simulation);
    return table.check().warning?.kind === "unstable" ? null : table;
  }

  private get bridge(): Bridge {
    if (!this.solved) throw new Error("No problem is loaded.");
    return this.solved;
  }
}
