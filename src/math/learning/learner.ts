/**
 * Learns a protocol: chooses the parameters and the optimiser that the settings ask for, and keeps the best step so
 * far.
 *
 * Paper: experiments E1 and E2, in sections 6.1 and 6.2, with the optimiser in appendix B.4.
 */

import { norm, smallest, type Vector } from "../linalg/vector.ts";
import type { Protocol } from "../model.ts";
import type { AimedProblem } from "../objective.ts";
import { adam, followRule, plainDescent } from "./first-order.ts";
import { lbfgs } from "./lbfgs.ts";
import { Loss, type Losses, type LossGradient, type LossShare } from "./loss.ts";
import { isUsable, type Iterate } from "./optimizer.ts";
import { groupsOf } from "./parameters/index.ts";
import type { LearningSettings } from "./settings.ts";
import type { Avoidance } from "./terms/clearance.ts";

type Step = Iterate<LossGradient>;

/** Every this many steps, the loss terms check whether their sampled times still suit the current protocol. */
const REFINE_EVERY = 10;
/**
 * A loss with costs or aims has long, flat valleys, along which L-BFGS would creep for hundreds of steps. So learning
 * also stops when the last `steps` steps have lowered the loss by less than the fraction `gain` of both the current
 * loss and the total decrease so far. It continues if those steps have shrunk the gradient by the factor `slope`,
 * because that shows real convergence.
 */
const FLAT = { steps: 10, gain: 4e-5, slope: 0.5 };

export const hasCostsOrAims = (problem: AimedProblem, { effortWeight, potentialWeight }: LearningSettings): boolean =>
  effortWeight > 0 || potentialWeight > 0 || problem.objective.aims.length > 0;

export const lossFor = (
  problem: AimedProblem,
  settings: LearningSettings,
  from?: Protocol,
  avoidance?: Avoidance,
): Loss => new Loss(problem, settings, groupsOf(problem, settings), from, avoidance);

/** The interface that callers use, which both `Learner` and `RiskLearner` provide. */
export type Learning = Pick<
  Learner,
  "history" | "usable" | "currentProtocol" | "bestProtocol" | "bestLosses" | "bestShares" | "sharesBefore" | "step"
> & { finish(): Learning };

/** Learns one step at a time, so that a caller can watch, pause or stop. */
export class Learner {
  /** The losses at the start and after each step. */
  readonly history: Losses[] = [];
  private readonly loss: Loss;
  private readonly endsWhenFlat: boolean;
  private steps: Iterator<Step>;
  /** The norm of the gradient, for each entry of the history. */
  private readonly slopes: number[] = [];
  /**
   * The index in `history` at which the sampling of the loss was last refined. Earlier losses are not comparable with
   * later ones.
   */
  private refinedAt = 0;
  private current: Step;
  private best: Step;

  /** If `from` is given, learning starts from that protocol, which should have been learned for a similar problem. */
  constructor(
    problem: AimedProblem,
    private readonly settings: LearningSettings,
    from?: Protocol,
    avoidance?: Avoidance,
  ) {
    this.loss = lossFor(problem, settings, from, avoidance);
    this.endsWhenFlat = settings.optimizer === "lbfgs" && (from !== undefined || hasCostsOrAims(problem, settings));
    this.current = this.best = this.evaluate(this.loss.start);
    this.remember(this.current);
    this.steps = this.optimizer();
  }

  /** False if even the starting protocol cannot be computed in float64. */
  get usable(): boolean {
    return isUsable(this.best);
  }

  get currentProtocol(): Protocol {
    return this.loss.protocolAt(this.current.point);
  }

  get bestProtocol(): Protocol {
    return this.loss.protocolAt(this.best.point);
  }

  get bestLosses(): Losses {
    return this.best.losses;
  }

  get bestShares(): LossShare[] {
    return this.loss.sharesAt(this.best.point);
  }

  /**
   * What each term adds to the loss under the user's own protocol. The penalties are evaluated at the starting
   * parameters.
   */
  sharesBefore(protocol: Protocol): LossShare[] {
    return this.loss.sharesAt(this.loss.start, protocol);
  }

  /** Returns false once there is nothing left to do. */
  step(): boolean {
    const next = this.steps.next();
    if (!next.done) this.remember(next.value);
    const done = next.done || this.isFlat();
    if ((done || this.history.length % REFINE_EVERY === 0) && this.loss.refineFor(this.current.point)) {
      // The loss function has changed, so the earlier values and the optimiser's memory are invalid.
      [this.current, this.best] = [this.evaluate(this.current.point), this.evaluate(this.best.point)];
      this.steps = this.optimizer();
      this.refinedAt = this.history.length;
      return true;
    }
    return !done;
  }

  finish(): this {
    while (this.step());
    return this;
  }

  private readonly evaluate = (point: Vector): Step => ({ ...this.loss.withGradientAt(point), point });

  private isFlat(): boolean {
    const { history, current } = this;
    const earlier = history.length - 1 - FLAT.steps;
    if (!this.endsWhenFlat || earlier < this.refinedAt) return false;
    if (smallest(this.slopes.slice(earlier + 1)) < FLAT.slope * smallest(this.slopes.slice(0, earlier + 1)))
      return false;
    return (
      history[earlier].total - current.total < FLAT.gain * Math.min(current.total, history[0].total - current.total)
    );
  }

  private remember(step: Step): void {
    this.slopes.push(norm(step.gradient));
    this.current = step;
    if (step.total < this.best.total) this.best = step;
    this.history.push(step.losses);
  }

  private optimizer(): Iterator<Step> {
    const { optimizer, rate, iterations } = this.settings;
    if (optimizer === "lbfgs") return lbfgs(this.evaluate, this.current);
    const rule = optimizer === "adam" ? adam(rate, this.loss.start.length) : plainDescent(rate);
    return followRule(this.evaluate, this.current, rule, iterations + 1 - this.history.length);
  }
}
