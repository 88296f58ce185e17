/**
 * Learns a protocol that meets the risks which obstacles state. Each run of the optimiser uses closed forms alone, and keeps
 * a margin from every such obstacle: see `terms/clearance.ts`. The runs come in this order:
 *
 *  1. Without those obstacles. That gives the direct route, from which a detour is measured.
 *  2. With them, from the protocol as it is.
 *  3. For each obstacle in the way, from a detour on its other side. The result is kept if its loss is clearly lower.
 *  4. In stages. Paths are counted, and a margin rises if its risk is too high, or falls if the detour is needlessly wide.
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

/** The most steps of one run. */
const STEPS = { side: 12, run: 80 };
const MOST_STAGES = 8;
/** Only the obstacles that are most in the way are tried from their other side. */
const MOST_SIDES = 6;
/** The other side must lower the loss by this share, so that a route does not flip for nothing while it is dragged. */
const CLEAR_GAIN = 0.03;
/** An obstacle that adds less than this to the loss does not shape the route. */
const IDLE_AMOUNT = 1e-3;
/** The estimate must lie this many standard errors below the stated risk, so that other paths meet the risk too. */
const SAFETY = 2;
/** As shares of that highest estimate: what a stage aims at, and below what the detour is too wide. */
const BAND = { aim: 0.87, lowest: 0.68 };
/** A stage that takes less than this share off the excess of risk has made no progress. */
const PROGRESS = 0.1;

/** If the start, a waypoint or the target puts this share of the cloud inside an obstacle, a detour would only spoil the route. */
const HOPELESS_SHARE = 0.5;
/** So low a margin switches an obstacle's term off. */
const NO_MARGIN = -100;

export const statesRisk = ({ objective }: AimedProblem): boolean =>
  objective.obstacles.some(({ risk }) => risk !== undefined);

interface Stage {
  readonly learner: Learner;
  readonly margins: Vector;
  readonly risks: Risks;
  /** How far the estimates lie above their highest, added up. */
  readonly excess: number;
}

const highestEstimate = (risk: number, paths: number): number =>
  Math.max(risk - SAFETY * Math.sqrt((risk * (1 - risk)) / paths), risk / 2);

const amountOf = (shares: readonly LossShare[], index: number): number =>
  shares.find(({ label }) => label === obstacleLabel(index))?.amount ?? 0;

export class RiskLearner implements Learning {
  readonly history: Losses[];
  /** Per obstacle, the risk that learning tries to meet. */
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

  /** An optimiser that takes a fixed number of steps takes them all. */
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

  /** Undefined once no margin needs to change, or raising them no longer helps. */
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
      // The secant through the last two stages tells how much of a change in the margin reaches the risk.
      const moved = before ? last.margins[i] - before.margins[i] : 0;
      const slope = moved === 0 ? 0.8 : clamp((deviationsIn(last, i) - deviationsIn(before, i)) / moved, 0.25, 1.5);
      return clamp((deviationsFor(BAND.aim * highest) - deviationsIn(last, i)) / slope, -2, 2);
    });
    return changes.some(Boolean) ? plus(last.margins, changes) : undefined;
  }
}

/** Of the stages that meet every risk, the one with the smallest margins. Failing that, the first that comes near the least excess. */
function chosenOf(stages: readonly Stage[]): Stage {
  const least = smallest(stages.map(({ excess }) => excess));
  const near = stages.filter(({ excess }) => excess <= (1 + PROGRESS) * least);
  return least > 0 ? near[0] : near.toSorted((a, b) => sum(a.margins) - sum(b.margins))[0];
}
