/**
 * Learns a protocol: chooses the parameters and the optimiser that the settings ask for, and keeps the best step so
 * far.
 *
 * Paper: experiments E1 and E2, in sections 6.1 and 6.2, with the optimiser in appendix B.4.
 */

import type { Vector } from "../linalg/vector.ts";
import type { BridgeProblem, Protocol } from "../model.ts";
import type { Objective } from "../objective.ts";
import { adam, followRule, plainDescent } from "./first-order.ts";
import { lbfgs } from "./lbfgs.ts";
import { Loss, type Losses, type LossGradient } from "./loss.ts";
import { isUsable, type Iterate } from "./optimizer.ts";
import { freeDrift, freeGuides, freeNoise, freeStiffness, paperGroups } from "./parameters.ts";
import type { LearningSettings } from "./settings.ts";

type Step = Iterate<LossGradient>;

/** After this many steps, the loss terms check that their sampling still suits the protocol. */
const REFINE_EVERY = 10;

/** The paper's parameters need a corridor to be measured from. */
export function lossFor(problem: BridgeProblem, objective: Objective, settings: LearningSettings): Loss {
  const { protocol } = problem;
  const { corridor } = objective;
  const groups =
    corridor && settings.parameters === "paper"
      ? paperGroups(protocol, corridor, settings)
      : [freeGuides(protocol, corridor, settings), freeStiffness(protocol, settings)];
  if (settings.learnSigma) groups.push(freeDrift(protocol, settings));
  if (settings.learnKappa) groups.push(freeNoise(protocol, settings));
  return new Loss(problem, objective, settings, groups);
}

/** Learns one step at a time, so that a caller can watch, pause or stop. */
export class Learner {
  /** The losses at the start and after each step. */
  readonly history: Losses[] = [];
  private readonly loss: Loss;
  private readonly settings: LearningSettings;
  private steps: Iterator<Step>;
  private current: Step;
  private best: Step;

  constructor(problem: BridgeProblem, objective: Objective, settings: LearningSettings) {
    this.loss = lossFor(problem, objective, settings);
    this.settings = settings;
    this.current = this.best = this.evaluate(this.loss.start);
    this.remember(this.current);
    this.steps = this.optimizer();
  }

  /** False if float64 cannot compute even the protocol at the start. */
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

  /** Returns false once there is nothing left to do. */
  step(): boolean {
    const { done, value } = this.steps.next();
    if (!done) this.remember(value);
    if ((done || this.history.length % REFINE_EVERY === 0) && this.loss.refineFor(this.current.point)) {
      // The loss has changed, so earlier values and the optimiser's memory no longer hold.
      [this.current, this.best] = [this.evaluate(this.current.point), this.evaluate(this.best.point)];
      this.steps = this.optimizer();
      return true;
    }
    return !done;
  }

  finish(): this {
    while (this.step());
    return this;
  }

  private readonly evaluate = (point: Vector): Step => ({ ...this.loss.withGradientAt(point), point });

  private remember(step: Step): void {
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
