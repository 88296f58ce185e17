/**
 * Learns a protocol that keeps the risk of each obstacle below the limit that the obstacle states. Each run of the
 * optimiser uses only closed forms, and keeps the cloud a margin away from every such obstacle (see
 * `terms/clearance.ts`). The runs come in this order:
 *
 *  1. A run that ignores those obstacles. It gives the direct route, from which a detour is measured.
 *  2. A run with the obstacles, starting from the current protocol.
 *  3. For each obstacle in the way, a run that starts on its other side. It is kept if its loss is clearly lower.
 *  4. Further runs, called stages. Before each, the risks are estimated from simulated paths. An obstacle's margin is
 *     raised if its risk is too high, or lowered if the detour is needlessly wide.
 *
 * It is not in the paper.
 */

import { solveBridge } from "../bridge/bridge.ts";
import { clamp, largest, plus, smallest, sum, type Vector } from "../linalg/vector.ts";
import { prescribedSharesInside, risksOf, type Risks } from "../metrics/risk.ts";
import type { Protocol } from "../model.ts";
import type { AimedProblem } from "../objective.ts";
import { directRouteOf, otherSidesOf } from "./detours.ts";
import { Learner, type Learning } from "./learner.ts";
import type { Losses, LossShare } from "./loss.ts";
import type { LearningSettings } from "./settings.ts";
import { deviationsFor, firstMarginFor, type Avoidance } from "./terms/clearance.ts";
import { obstacleLabel } from "./terms/route.ts";

/**
 * The step limits of one run: `side` for leading the cloud to an obstacle's other side, and `run` for an ordinary run.
 */
const STEPS = { side: 12, run: 80 };
const MOST_STAGES = 8;
/** Passing on the other side is tried for at most this many obstacles: those that add most to the loss. */
const MOST_SIDES = 6;
/**
 * The route switches to an obstacle's other side only if that lowers the loss by this fraction. Otherwise the route
 * could flip back and forth during a drag.
 */
const CLEAR_GAIN = 0.03;
/** An obstacle that adds less than this to the loss is treated as having no effect on the route. */
const IDLE_AMOUNT = 1e-3;
/**
 * The estimated risk must lie this many standard errors below the stated limit, so that a different sample of paths
 * meets the limit too.
 */
const SAFETY = 2;
/**
 * Fractions of the highest acceptable estimate of risk. Each stage aims for `aim`. Below `lowest`, the detour counts as
 * too wide.
 */
const BAND = { aim: 0.87, lowest: 0.68 };
/** A stage counts as progress only if it reduces the excess risk by at least this fraction. */
const PROGRESS = 0.1;

/**
 * If the source, a waypoint or the target puts at least this fraction of the cloud inside an obstacle, learning ignores
 * that obstacle. A detour could not help, and would only distort the route.
 */
const HOPELESS_SHARE = 0.5;
/** A margin so low that it switches off an obstacle's loss term. */
const NO_MARGIN = -100;

interface Stage {
  readonly learner: Learner;
  readonly margins: Vector;
  readonly risks: Risks;
  /** How far each estimated risk exceeds its highest acceptable value, summed over the obstacles. */
  readonly excess: number;
}

const highestEstimate = (risk: number, paths: number): number =>
  Math.max(risk - SAFETY * Math.sqrt((risk * (1 - risk)) / paths), risk / 2);

const amountOf = (shares: readonly LossShare[], index: number): number =>
  shares.find(({ label }) => label === obstacleLabel(index))?.amount ?? 0;

export class RiskLearner implements Learning {
  readonly history: Losses[];
  /**
   * For each obstacle, the risk limit that learning tries to meet. Undefined if there is none, or if it is hopeless.
   */
  private readonly limits: readonly (number | undefined)[];
  private current: Learner;
  private best: Learner;
  private direct?: Avoidance["direct"];
  private readonly steps: Generator<void, void>;

  constructor(
    private readonly problem: AimedProblem,
    private readonly settings: LearningSettings,
    from?: Protocol,
  ) {
    const { obstacles, plane } = problem.objective;
    const bridge = solveBridge(problem);
    this.limits = obstacles.map((obstacle) =>
      largest(prescribedSharesInside(bridge, obstacle, plane)) < HOPELESS_SHARE ? obstacle.risk : undefined,
    );
    const margins = obstacles.map((obstacle, i) => (this.limits[i] ? firstMarginFor(obstacle) : NO_MARGIN));
    this.current = this.best = this.learnerFrom(from, margins);
    this.history = [...this.best.history];
    this.steps = this.learn(margins, from);
  }

  get usable(): boolean {
    return this.best.usable;
  }

  get currentProtocol(): Protocol {
    return this.current.currentProtocol;
  }

  get bestProtocol(): Protocol {
    return this.best.bestProtocol;
  }

  get bestLosses(): Losses {
    return this.best.bestLosses;
  }

  get bestShares(): LossShare[] {
    return this.best.bestShares;
  }

  sharesBefore(protocol: Protocol): LossShare[] {
    return this.best.sharesBefore(protocol);
  }

  step(): boolean {
    return !this.steps.next().done;
  }

  finish(): this {
    while (this.step());
    return this;
  }

  private *learn(margins: Vector, from?: Protocol): Generator<void, void> {
    this.direct = yield* directRouteOf(this.problem, this.settings);
    this.best = this.learnerFrom(from, margins);
    this.history[0] = this.best.history[0];
    yield* this.run(this.best);
    yield* this.tryOtherSides(margins);
    const stages = [this.measured(this.best, margins)];
    for (let next = this.nextMargins(stages); next; next = this.nextMargins(stages)) {
      const learner = this.learnerFrom(stages[stages.length - 1].learner.bestProtocol, next);
      yield* this.run(learner);
      stages.push(this.measured(learner, next));
      this.best = chosenOf(stages).learner;
    }
    this.current = this.best;
  }

  private learnerFrom(from: Protocol | undefined, margins: Vector, side?: Avoidance["side"]): Learner {
    return new Learner(this.problem, this.settings, from, { margins, side, direct: this.direct });
  }

  /**
   * Runs a learner for at most `most` steps. By default only L-BFGS is limited, because the other optimisers have their
   * own fixed number of steps.
   */
  private *run(
    learner: Learner,
    most = this.settings.optimizer === "lbfgs" ? STEPS.run : Infinity,
  ): Generator<void, void> {
    this.current = learner;
    for (let n = 0; n < most && learner.usable && learner.step(); n++) {
      this.history.push(learner.history[learner.history.length - 1]);
      yield;
    }
  }

  private *tryOtherSides(margins: Vector): Generator<void, void> {
    const shares = this.best.bestShares;
    const inTheWay = [...this.problem.objective.obstacles.keys()]
      .filter((i) => this.limits[i] !== undefined && amountOf(shares, i) > IDLE_AMOUNT)
      .sort((i, j) => amountOf(shares, j) - amountOf(shares, i));
    for (const index of inTheWay.slice(0, MOST_SIDES)) {
      for (const side of otherSidesOf(this.problem, this.best.bestProtocol, index, margins[index])) {
        const led = this.learnerFrom(this.best.bestProtocol, margins, side);
        yield* this.run(led, STEPS.side);
        const trial = this.learnerFrom(led.bestProtocol, margins);
        yield* this.run(trial);
        if (trial.bestLosses.total < (1 - CLEAR_GAIN) * this.best.bestLosses.total) this.best = trial;
      }
    }
  }

  private measured(learner: Learner, margins: Vector): Stage {
    const { objective } = this.problem;
    const risks = risksOf(solveBridge({ ...this.problem, protocol: learner.bestProtocol }), objective);
    const excesses = this.limits.map((risk, i) =>
      risk === undefined ? 0 : Math.max(risks.estimates[i].value - highestEstimate(risk, risks.paths), 0),
    );
    return { learner, margins, risks, excess: sum(excesses) };
  }

  /**
   * The margins for the next stage. Undefined if no margin needs to change, if raising the margins has stopped helping,
   * or after `MOST_STAGES` stages.
   */
  private nextMargins(stages: readonly Stage[]): Vector | undefined {
    const [last, before, earlier] = stages.toReversed();
    const isStuck =
      earlier && earlier.excess > 0 && smallest([last.excess, before.excess]) > (1 - PROGRESS) * earlier.excess;
    if (stages.length >= MOST_STAGES || isStuck) return undefined;
    const shares = last.learner.bestShares;
    const deviationsIn = ({ risks }: Stage, i: number): number =>
      deviationsFor(Math.max(risks.estimates[i].value, 0.5 / risks.paths));
    const changes = this.limits.map((risk, i) => {
      if (risk === undefined) return 0;
      const highest = highestEstimate(risk, last.risks.paths);
      const { value } = last.risks.estimates[i];
      if (value <= highest && (value >= BAND.lowest * highest || amountOf(shares, i) < IDLE_AMOUNT)) return 0;
      // The secant through the last two stages estimates how strongly the risk responds to a change in the margin.
      const moved = before ? last.margins[i] - before.margins[i] : 0;
      const slope = moved === 0 ? 0.8 : clamp((deviationsIn(last, i) - deviationsIn(before, i)) / moved, 0.25, 1.5);
      return clamp((deviationsFor(BAND.aim * highest) - deviationsIn(last, i)) / slope, -2, 2);
    });
    return changes.some(Boolean) ? plus(last.margins, changes) : undefined;
  }
}

/**
 * Chooses, among the stages that meet every risk limit, the stage with the smallest margins. If no stage meets them
 * all, it chooses the first stage whose excess risk is close to the lowest.
 */
function chosenOf(stages: readonly Stage[]): Stage {
  const least = smallest(stages.map(({ excess }) => excess));
  const near = stages.filter(({ excess }) => excess <= (1 + PROGRESS) * least);
  return least > 0 ? near[0] : near.toSorted((a, b) => sum(a.margins) - sum(b.margins))[0];
}
