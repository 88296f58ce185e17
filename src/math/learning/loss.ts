/**
 * The loss that learning minimises, as a function of one flat vector of parameters:
 *
 *     parameters → coefficients β, ν, σ, κ → bridge → Σ loss terms + Σ penalties
 *
 * No particle is simulated. One evaluation costs one cascade, O(K d³), plus the work at each time that the terms
 * sample.
 *
 * Paper: the loss L(Γ) in section 5 and appendix B.3.
 */

import { solverFor, type Bridge } from "../bridge/bridge.ts";
import { growthOf, MAX_GROWTH } from "../bridge/cascade.ts";
import { coefficientsOf, type Coefficients } from "../bridge/segment.ts";
import { Matrix } from "../linalg/matrix.ts";
import { NotFiniteError } from "../linalg/not-finite.ts";
import { sumOf } from "../linalg/sums.ts";
import { Tape } from "../linalg/tape.ts";
import type { Vector } from "../linalg/vector.ts";
import type { Protocol } from "../model.ts";
import type { AimedProblem } from "../objective.ts";
import type { ValueAndGradient } from "./optimizer.ts";
import type { ParameterGroup } from "./parameters/group.ts";
import { PathLoss } from "./path-loss.ts";
import type { LearningSettings } from "./settings.ts";
import type { Avoidance } from "./terms/clearance.ts";
import type { LossTermName } from "./terms/index.ts";

/**
 * The total loss, and the unweighted value of each term, summed over that term's obstacles or aims. `corridor` and
 * `obstacles` are always present. The other terms are present only if the problem has them.
 */
export interface Losses extends Readonly<Partial<Record<LossTermName, number>>> {
  /** The value that is minimised. It is infinite for a protocol that cannot be computed in float64. */
  readonly total: number;
  readonly corridor: number;
  readonly obstacles: number;
}

export interface LossGradient extends ValueAndGradient {
  readonly losses: Losses;
}

/** What one part of the loss, such as one obstacle or all penalties together, adds to the total. */
export interface LossShare {
  readonly label: string;
  readonly amount: number;
}

export const PENALTIES = "Penalties";

export class Loss {
  /** The parameters at which learning begins. They are ordered by group, and by interval within each group. */
  readonly start: Vector;
  private readonly protocol: Protocol;
  /** The problem's own coefficients. They are used wherever no parameter group replaces them. */
  private readonly given: readonly Coefficients[];
  private readonly solve: (intervals: readonly Coefficients[]) => Bridge;
  private readonly path: PathLoss;
  private tape?: Tape;

  /**
   * If `from` is given, the starting parameters come as close to that protocol as they can. The bounds and penalties
   * are still measured from the problem's own protocol.
   */
  constructor(
    problem: AimedProblem,
    settings: LearningSettings,
    private readonly groups: readonly ParameterGroup[],
    from?: Protocol,
    avoidance?: Avoidance,
  ) {
    this.protocol = problem.protocol;
    this.given = problem.protocol.intervals.map(coefficientsOf);
    this.solve = solverFor(problem);
    this.path = new PathLoss(problem, settings, avoidance);
    this.start = groups.flatMap((group) => (from ? group.nearest(from) : group.start).toList());
    this.refineFor(this.start);
  }

  at(point: Vector): Losses {
    return this.compute(Matrix.column(point)).losses;
  }

  /** The same computation as `at`, recorded on a tape so that it also gives the gradient. */
  withGradientAt(point: Vector): LossGradient {
    this.tape = new Tape(point, this.tape);
    const { penalty, losses } = this.compute(this.tape.variable, this.tape);
    return { total: losses.total, gradient: this.tape.gradient(penalty), losses };
  }

  /** Lets each term adapt its sampling to this protocol. Returns whether that changed the loss. */
  refineFor(point: Vector): boolean {
    const bridge = this.bridgeOf(this.coefficientsAt(this.split(Matrix.column(point))));
    return bridge !== undefined && this.path.refineFor(bridge);
  }

  /**
   * What each part adds to the loss. The penalties are evaluated at `point`. The other terms are evaluated on
   * `protocol`, which need not be one that the parameters can express.
   */
  sharesAt(point: Vector, protocol = this.protocolAt(point)): LossShare[] {
    const amounts = this.path.amountsOn(this.solve(protocol.intervals.map(coefficientsOf)));
    const shares = this.path.parts.map(({ label }, n) => ({ label, amount: amounts[n] }));
    const penalty = this.penaltyOf(this.split(Matrix.column(point))).value;
    return [...shares, { label: PENALTIES, amount: penalty }];
  }

  protocolAt(point: Vector): Protocol {
    const intervals = this.coefficientsAt(this.split(Matrix.column(point))).map(({ beta, nu, sigma, kappa }, k) => ({
      ...this.protocol.intervals[k],
      beta: beta.symmetrised().toRows(),
      nu: nu.toList(),
      sigma: sigma.toRows(),
      kappa: typeof this.protocol.intervals[k].kappa === "number" ? kappa.value : kappa.toRows(),
    }));
    return { ...this.protocol, intervals };
  }

  /** Splits the flat parameter vector into one matrix per group, with one row per interval. */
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

  private penaltyOf(parts: readonly Matrix[]): Matrix {
    return sumOf(this.groups.map((group, g) => group.penalty(parts[g])));
  }

  /** Returns undefined if the bridge cannot be computed in float64. */
  private bridgeOf(intervals: readonly Coefficients[]): Bridge | undefined {
    try {
      const bridge = this.solve(intervals);
      return bridge.legs.every(({ cascade }) => growthOf(cascade) <= MAX_GROWTH) ? bridge : undefined;
    } catch (error) {
      if (error instanceof NotFiniteError) return undefined;
      throw error;
    }
  }

  private compute(point: Matrix, tape?: Tape): { penalty: Matrix; losses: Losses } {
    const parameters = this.split(point);
    const penalty = this.penaltyOf(parameters);
    const bridge = this.bridgeOf(this.coefficientsAt(parameters));
    const losses: Record<string, number> = {
      total: bridge ? penalty.detached().value : Infinity,
      corridor: 0,
      obstacles: 0,
    };
    (bridge ? this.path.valuesOn(bridge, tape) : []).forEach((value, n) => {
      const { term, weight } = this.path.parts[n];
      losses.total += weight * value;
      losses[term] = (losses[term] ?? 0) + value;
    });
    return { penalty, losses: losses as Record<keyof Losses, number> };
  }
}
