/**
 * The loss that learning minimises, as a function of one flat vector of parameters:
 *
 *     parameters → coefficients β, ν, σ, κ → cascade → marginals → Σ loss terms + Σ penalties
 *
 * No particle is simulated. One evaluation costs a cascade, O(K d³), and the marginals that the terms ask for.
 *
 * Paper: the loss L(Γ) in section 5 and appendix B.3.
 */

import { stopMixturesOf } from "../bridge/bridge.ts";
import { cascadesBetween, growthOf, MAX_GROWTH } from "../bridge/cascade.ts";
import type { Transport } from "../bridge/marginal.ts";
import { independentPairs, type PairGroup } from "../bridge/pairs.ts";
import { coefficientsOf, type Coefficients } from "../bridge/segment.ts";
import { Matrix } from "../linalg/matrix.ts";
import { Tape } from "../linalg/tape.ts";
import { sum, type Vector } from "../linalg/vector.ts";
import type { BridgeProblem, Protocol } from "../model.ts";
import type { Objective } from "../objective.ts";
import { LOSS_TERMS, type LossTermName, type PreparedTerm } from "./loss-terms.ts";
import type { ValueAndGradient } from "./optimizer.ts";
import type { ParameterGroup } from "./parameters.ts";
import type { LearningSettings } from "./settings.ts";

/** `total`, and the value of each loss term before it is weighted: `corridor`, and `obstacles` for all of them. */
export interface Losses extends Readonly<Record<LossTermName, number>> {
  /** What is minimised. Infinite for a protocol that float64 cannot compute. */
  readonly total: number;
}

export interface LossGradient extends ValueAndGradient {
  readonly losses: Losses;
}

export class Loss {
  /** Where learning begins. The parameters stand group by group, and interval by interval within each. */
  readonly start: Vector;
  private readonly protocol: Protocol;
  /** The problem's own coefficients, which stay wherever no group replaces them. */
  private readonly given: readonly Coefficients[];
  /** The times of the legs' ends, and each leg's pairs. Independent ones do not change with the protocol. */
  private readonly stops: Vector;
  private readonly pairs: readonly PairGroup[][];
  /** In the order of `LOSS_TERMS`. */
  private readonly terms: readonly PreparedTerm[];
  private readonly groups: readonly ParameterGroup[];
  private tape?: Tape;

  constructor(
    problem: BridgeProblem,
    objective: Objective,
    settings: LearningSettings,
    groups: readonly ParameterGroup[],
  ) {
    this.protocol = problem.protocol;
    this.given = problem.protocol.intervals.map(coefficientsOf);
    const { times, mixtures } = stopMixturesOf(problem);
    this.stops = times;
    this.pairs = mixtures.slice(1).map((end, n) => independentPairs(mixtures[n], end));
    this.terms = LOSS_TERMS.map((term) => term.prepare(objective, settings));
    this.groups = groups;
    this.start = groups.flatMap(({ start }) => start.toList());
    this.refineFor(this.start);
  }

  at(point: Vector): Losses {
    return this.compute(Matrix.column(point)).losses;
  }

  /** The same computation as `at`, on a tape. */
  withGradientAt(point: Vector): LossGradient {
    this.tape = new Tape(point, this.tape);
    const { total, losses } = this.compute(this.tape.variable);
    return { total: losses.total, gradient: this.tape.gradient(total), losses };
  }

  /** Lets each term adapt its sampling to this protocol. Returns whether that changed the loss. */
  refineFor(point: Vector): boolean {
    const changes = this.terms.map((term) => term.refine?.(this.transportAt(this.split(Matrix.column(point)))));
    return changes.includes(true);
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
    return this.groups.map(({ start: { rows, columns } }) => {
      const first = next;
      next += rows * columns;
      return point.block(first, 0, rows * columns, 1).reshaped(rows, columns);
    });
  }

  private coefficientsAt(parts: readonly Matrix[]): Coefficients[] {
    return this.given.map((given, k) =>
      this.groups.reduce(
        (all, group, g) => ({ ...all, ...group.coefficients(parts[g].block(k, 0, 1, parts[g].columns), k) }),
        given,
      ),
    );
  }

  private transportAt(parts: readonly Matrix[]): Transport {
    const { breaks } = this.protocol;
    const cascades = cascadesBetween(this.stops, breaks, this.coefficientsAt(parts));
    return { breaks, legs: cascades.map((cascade, n) => ({ cascade, carrying: this.pairs[n] })) };
  }

  private compute(point: Matrix): { total: Matrix; losses: Losses } {
    const parameters = this.split(point);
    const transport = this.transportAt(parameters);
    const byTerm = this.terms.map((term) => term.parts(transport));

    let total = Matrix.scalar(0);
    for (const { value, weight } of byTerm.flat()) total = total.plus(value, weight);
    this.groups.forEach((group, g) => (total = total.plus(group.penalty(parameters[g]))));

    const losses: Record<string, number> = {
      total: transport.legs.every(({ cascade }) => growthOf(cascade) <= MAX_GROWTH) ? total.detached().value : Infinity,
    };
    LOSS_TERMS.forEach(({ name }, i) => (losses[name] = sum(byTerm[i].map(({ value }) => value.detached().value))));
    return { total, losses: losses as Record<keyof Losses, number> };
  }
}
