import { buildCascade, growthOf, MAX_GROWTH } from "../bridge/cascade.ts";
import { marginalOf, pinnedAt } from "../bridge/marginal.ts";
import { mixtureOf, type Mixture } from "../bridge/mixture.ts";
import { coefficientsOf, type Coefficients } from "../bridge/segment.ts";
import type { Corridor } from "../corridor.ts";
import { Matrix } from "../linalg/matrix.ts";
import { Tape } from "../linalg/tape.ts";
import type { Vector } from "../linalg/vector.ts";
import { obstacleOverlaps, obstacleSampling, type Obstacle, type Transport } from "../metrics/obstacles.ts";
import { corridorLossOf } from "../metrics/overlap.ts";
import { atomsOf, type BridgeProblem, type Protocol } from "../model.ts";
import type { ParameterGroup } from "./parameters.ts";

export interface Objective {
  readonly corridor?: Corridor;
  readonly obstacles?: readonly Obstacle[];
}

export interface Losses {
  /** What is minimised. Infinite where the protocol is beyond float64. */
  readonly total: number;
  /** Before its weight. */
  readonly corridor: number;
  /** The obstacles' overlaps added up, before their weights. */
  readonly obstacles: number;
}

/** The loss as a function of one flat vector: group by group, and interval by interval within each. */
export class Loss {
  readonly start: Vector;
  private readonly protocol: Protocol;
  private readonly given: readonly Coefficients[];
  private readonly ends: { source: Mixture; target: Mixture };
  private readonly objective: Objective;
  private readonly corridorWeight: number;
  private readonly groups: readonly ParameterGroup[];
  private readonly tape = new Tape();
  private sampling: Vector = [];

  constructor(problem: BridgeProblem, objective: Objective, corridorWeight: number, groups: readonly ParameterGroup[]) {
    this.protocol = problem.protocol;
    this.given = problem.protocol.intervals.map(coefficientsOf);
    this.ends = { source: mixtureOf(atomsOf(problem.source)), target: mixtureOf(problem.target.components) };
    this.objective = objective;
    this.corridorWeight = corridorWeight;
    this.groups = groups;
    this.start = groups.flatMap(({ start }) => start.toList());
    this.refineFor(this.start);
  }

  at(point: Vector): Losses {
    return this.compute(Matrix.column(point)).losses;
  }

  /** The very same computation, on matrices that record it. */
  withGradientAt(point: Vector): Losses & { gradient: Vector } {
    const { total, losses } = this.compute(this.tape.variable(point));
    return { ...losses, gradient: this.tape.gradient(total) };
  }

  /** Samples the obstacles more finely if the cloud now moves faster. Returns whether that changed the loss. */
  refineFor(point: Vector): boolean {
    const old = this.sampling;
    if (this.objective.obstacles?.length)
      this.sampling = obstacleSampling(this.transportAt(Matrix.column(point)), this.objective.obstacles, old);
    return this.sampling.some((count, k) => count !== old[k]);
  }

  protocolAt(point: Vector): Protocol {
    const intervals = this.coefficientsAt(this.split(Matrix.column(point))).map(({ beta, nu, sigma, kappa }, k) => ({
      ...this.protocol.intervals[k],
      beta: beta.symmetrised().toRows(),
      nu: nu.toList(),
      sigma: sigma.toRows(),
      kappa: kappa.value,
    }));
    return { ...this.protocol, intervals };
  }

  /** One matrix per group, with one row per interval. */
  private split(point: Matrix): Matrix[] {
    let next = 0;
    return this.groups.map(({ start: { rows, columns, data } }) =>
      point.block((next += data.length) - data.length, 0, data.length, 1).reshaped(rows, columns),
    );
  }

  private coefficientsAt(parts: readonly Matrix[]): Coefficients[] {
    return this.given.map((given, k) =>
      this.groups.reduce(
        (all, group, g) => ({ ...all, ...group.coefficients(parts[g].block(k, 0, 1, parts[g].columns), k) }),
        given,
      ),
    );
  }

  private transportAt(point: Matrix, parts = this.split(point)): Transport {
    return { ...this.ends, cascade: buildCascade(this.protocol.breaks, this.coefficientsAt(parts)) };
  }

  private compute(point: Matrix): { total: Matrix; losses: Losses } {
    const { corridor, obstacles = [] } = this.objective;
    const parts = this.split(point);
    const transport = this.transportAt(point, parts);
    const { cascade, source, target } = transport;
    const missed = corridor
      ? corridorLossOf(corridor, cascade.breaks, (time) => marginalOf(pinnedAt(cascade, time), source, target))
      : Matrix.scalar(0);
    const overlaps = obstacleOverlaps(transport, obstacles, this.sampling);

    let total = missed.scale(this.corridorWeight);
    overlaps.forEach((overlap, i) => (total = total.plus(overlap, obstacles[i].weight)));
    this.groups.forEach((group, g) => (total = total.plus(group.penalty(parts[g]))));
    const trusted = growthOf(cascade) <= MAX_GROWTH;
    return {
      total,
      losses: {
        total: trusted ? total.value : Infinity,
        corridor: missed.value,
        obstacles: overlaps.reduce((sum, { value }) => sum + value, 0),
      },
    };
  }
}
