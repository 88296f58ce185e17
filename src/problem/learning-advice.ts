/** Explains to the user why learning missed an aim or could not lower the loss further, and suggests a remedy. */

import { solveBridge } from "../math/bridge/bridge.ts";
import { boundsAgainst, type BoundName } from "../math/learning/bounds.ts";
import { PathLoss } from "../math/learning/path-loss.ts";
import type { LearningSettings } from "../math/learning/settings.ts";
import { aimLabel } from "../math/learning/terms/aim.ts";
import { AIM_TERMS } from "../math/learning/terms/index.ts";
import { obstacleLabel } from "../math/learning/terms/route.ts";
import { largest, minus } from "../math/linalg/vector.ts";
import { corridorLossOf } from "../math/metrics/corridor-loss.ts";
import { horizonOf, stopsOf, type Protocol } from "../math/model.ts";
import { statesRisk, type Aim } from "../math/objective.ts";
import { brief, listed } from "./input-error.ts";
import { isStifferThan, learnerFor, learningSettingsOf, stiffestOf } from "./learning.ts";
import { LIMITS } from "./limits.ts";
import type { Problem } from "./problem.ts";

export interface LearningAdvice {
  /** Sentences that give the cause and the remedy. */
  readonly text: string;
  /** The bounds that `text` mentions. */
  readonly bounds?: readonly Bound[];
  /** Other settings that `text` asks the user to change. */
  readonly fields?: readonly (keyof LearningSettings)[];
  /**
   * A button that applies the remedy, if the remedy is a change of the learning settings or a new weight for the aim.
   */
  readonly remedy?: { readonly label: string; readonly settings?: Partial<LearningSettings>; readonly weight?: number };
}

type Bound = Exclude<BoundName, "zero">;

/**
 * Each bound's label on screen, and the factor by which a remedy loosens it. The stiffness has a larger factor, because
 * the cloud's width changes only with a root of the stiffness.
 */
export const BOUNDS: Record<Bound, { readonly label: string; readonly factor: number }> = {
  guideReach: { label: "Farthest move of a guide", factor: 4 },
  maxStiffness: { label: "Greatest stiffness", factor: 10 },
  minStiffness: { label: "Least stiffness across", factor: 1 / 10 },
  maxDrift: { label: "Greatest entry of σ", factor: 4 },
  minNoise: { label: "Least noise", factor: 1 / 4 },
  maxNoise: { label: "Greatest noise", factor: 4 },
};

/**
 * The settings of a trial run that learns a missed aim alone, with no other term in the loss. The trial shows whether
 * the aim was missed because of a bound or because its weight was too small.
 */
const TRIAL = { weight: 1000, steps: 60, checkEvery: 10 };
const WEIGHT_FACTOR = 10;
/**
 * A time counts as near the source, a waypoint or the target if it is within this share of the horizon from it. The
 * cloud can hardly be changed at such a time.
 */
const NEAR_STOP = 0.02;
/**
 * A guide point approaches the bound `guideReach` but never reaches it, so this share of the bound counts as reaching
 * it.
 */
const FULL_REACH = 0.99;

/**
 * A greater stiffness is suggested only if it lowers the corridor loss, which runs from 0 to 1, by at least this much.
 */
const NOTABLE_GAIN = 0.1;

const boundText = (name: Bound, settings: LearningSettings): string =>
  `“${BOUNDS[name].label}” (now ${brief(settings[name])})`;

function loosening(bounds: readonly Bound[], settings: LearningSettings): LearningAdvice["remedy"] {
  const values = bounds.map((name) => Math.min(settings[name] * BOUNDS[name].factor, LIMITS.magnitude));
  return {
    label: `Use ${listed(values.map(brief))}`,
    settings: Object.fromEntries(bounds.map((name, n) => [name, values[n]])),
  };
}

/** Why aim number `index` is not met by the protocol that was `learned` from `problem`. */
export function adviceOnAim(problem: Problem, index: number, learned: Protocol): LearningAdvice {
  const aim = problem.objective.aims[index];
  const settings = learningSettingsOf(problem);
  const { parameters, learnSigma, learnKappa, optimizer } = settings;
  const gap = Math.min(...stopsOf(problem).map(({ time }) => Math.abs(time - aim.time)));
  if (aim.weight === 0) return { text: "This aim's weight is 0, so learning ignores it." };
  if (aim.kind !== "commitment" && gap === 0)
    return { text: "A waypoint fixes the cloud at this aim's time. Move the waypoint or the aim to another time." };
  if (aim.kind !== "pass" && parameters === "guides" && !learnSigma && !learnKappa)
    return {
      text: "Only the guide points are learned, and they shift the cloud without changing its shape. Learn the stiffness too.",
      remedy: { label: "Free the stiffness", settings: { parameters: "blocks" } },
    };

  const alone = withOnly(aim, problem);
  // Only L-BFGS gets a trial run. With the other optimisers, the user asked for a fixed number of steps and no more.
  const { protocol, isMet } = optimizer === "lbfgs" ? learnAlone(alone, learned) : { protocol: learned, isMet: false };
  if (isMet) return adviceOnCompetingTerm(problem, index, learned, protocol);
  const { text, ...rest } = adviceOnBounds(boundsAgainst(alone, learningSettingsOf(alone), protocol), settings);
  const isNearStop = gap < NEAR_STOP * horizonOf(learned);
  return {
    text: isNearStop
      ? `This aim is so close in time to the start, a waypoint or the end that the cloud can hardly change there. ${text}`
      : text,
    ...rest,
  };
}

export const ZERO_WEIGHTS = {
  corridorWeight: 0,
  effortWeight: 0,
  potentialWeight: 0,
  guideWeight: 0,
  stiffnessWeight: 0,
};

/** The problem with nothing in its loss but this aim. */
function withOnly(aim: Aim, problem: Problem): Problem {
  // The corridor is kept, because the paper's parameters are defined relative to it.
  const objective = { ...problem.objective, obstacles: [], aims: [{ ...aim, weight: TRIAL.weight }] };
  return { ...problem, objective, learning: { ...learningSettingsOf(problem), ...ZERO_WEIGHTS } };
}

/**
 * Learns a problem that has one aim. Returns a protocol that meets the aim, or else the best protocol that was found.
 */
function learnAlone(alone: Problem, from: Protocol): { protocol: Protocol; isMet: boolean } {
  const learner = learnerFor(alone, from);
  const [aim] = alone.objective.aims;
  for (let step = 1; ; step++) {
    const goesOn = learner.step() && step < TRIAL.steps;
    if (goesOn && step % TRIAL.checkEvery !== 0) continue;
    const protocol = learner.bestProtocol;
    const { isMet } = AIM_TERMS[aim.kind].read(aim, solveBridge({ ...alone, protocol }), alone);
    if (isMet || !goesOn) return { protocol, isMet };
  }
}

/**
 * Finds the loss term that competes most with an aim or a risk. Returns the label of the term that grows most when the
 * `learned` protocol is replaced by `meeting`, a protocol that meets the aim or the risk.
 */
export function competingTermOf(problem: Problem, learned: Protocol, meeting: Protocol): string | undefined {
  const loss = new PathLoss(problem, learningSettingsOf(problem));
  const [before, after] = [learned, meeting].map((protocol) => {
    const bridge = solveBridge({ ...problem, protocol });
    loss.refineFor(bridge);
    return loss.amountsOn(bridge);
  });
  const rises = minus(after, before);
  return largest(rises) > 0 ? loss.parts[rises.indexOf(largest(rises))].label : undefined;
}

function adviceOnCompetingTerm(problem: Problem, index: number, learned: Protocol, meeting: Protocol): LearningAdvice {
  const { aims } = problem.objective;
  const rival = competingTermOf(problem, learned, meeting);
  if (isRiskLimit(problem, rival))
    return {
      text: `This aim conflicts with the risk limit of “${rival}”. Move the aim or the obstacle, or allow more risk.`,
    };
  if (aims.some(({ kind }, n) => aimLabel(AIM_TERMS[kind], n) === rival))
    return {
      text: `This aim conflicts with “${rival}”. Ask less of one of the two aims, or give the more important one a higher weight.`,
    };
  const weight = Math.min(WEIGHT_FACTOR * aims[index].weight, LIMITS.magnitude);
  return {
    text: `This aim can be met, but ${rival ? `“${rival}” outweighs` : "the penalties outweigh"} it in the loss. Raise the aim's weight.`,
    remedy: { label: `Use weight ${brief(weight)}`, weight },
  };
}

export function adviceOnBounds(bounds: readonly BoundName[], settings: LearningSettings): LearningAdvice {
  if (bounds[0] === "zero")
    return withMoreFreedom(
      "Learning is held back by the lower bound on the stiffness: β is already 0 where it matters, and cannot be negative.",
      settings,
    );
  const settable = bounds.filter((name) => name !== "zero");
  if (settable.length === 0)
    return settings.optimizer === "lbfgs"
      ? withMoreFreedom(
          "No bound was reached, but learning cannot meet this even when it ignores every other term of the loss.",
          settings,
        )
      : { text: "No bound was reached. Take more learning steps, or use the optimiser L-BFGS." };
  const names = listed(settable.map((name) => boundText(name, settings)));
  const noun = settable.length > 1 ? "bounds" : "bound";
  const cause = `Learning is held back by the ${noun} ${names}.`;
  // The least stiffness is already near zero, so lowering it would gain little. Suggest learning something else
  // instead.
  if (settable[0] === "minStiffness") return { ...withMoreFreedom(cause, settings), bounds: settable };
  return {
    text: `${cause} Loosen the ${noun}, or ask for less.`,
    bounds: settable,
    remedy: loosening(settable, settings),
  };
}

/** Advice that states `cause`, and then suggests one more thing that learning could be allowed to change. */
function withMoreFreedom(cause: string, { parameters, learnKappa, learnSigma }: LearningSettings): LearningAdvice {
  if (parameters === "paper")
    return {
      text: `${cause} The paper's parameters act only across the corridor, so let learning change the guide points and β freely.`,
      remedy: { label: "Free the guides and β", settings: { parameters: "free" } },
    };
  if (learnKappa && learnSigma) return { text: `${cause} Use more intervals, or ask for less.` };
  const [key, name] = learnKappa ? ["learnSigma", "drift σ"] : ["learnKappa", "noise κ"];
  return {
    text: `${cause} Learn the ${name} too.`,
    remedy: { label: `Free the ${name}`, settings: { [key]: true } },
  };
}

/**
 * Advice for when the bound `guideReach` stopped a guide point while learning was lowering the effort or the potential
 * cost. These costs are not aims, so no verdict on an aim would report it.
 */
export function adviceOnGuideReach(problem: Problem, learned: Protocol): LearningAdvice | undefined {
  const settings = learningSettingsOf(problem);
  const { parameters, guideReach, effortWeight, potentialWeight } = settings;
  const moves = learned.intervals.flatMap(({ nu }, k) => minus(nu, problem.protocol.intervals[k].nu));
  const isStopped = parameters !== "paper" && moves.some((move) => Math.abs(move) > FULL_REACH * guideReach);
  if (!isStopped || effortWeight + potentialWeight === 0) return undefined;
  const text = `A guide point has moved as far as ${boundText("guideReach", settings)} allows.`;
  return { text, remedy: loosening(["guideReach"], settings) };
}

/**
 * Advice to raise the greatest stiffness, if a short trial with a higher bound follows the corridor much more closely
 * than the `learned` protocol does.
 */
export function adviceOnCorridor(problem: Problem, learned: Protocol): LearningAdvice | undefined {
  const settings = learningSettingsOf(problem);
  const corridor = problem.objective.corridor;
  // Skip problems that limit an obstacle's risk, because that limit can keep the cloud off the corridor at any
  // stiffness.
  if (
    !corridor ||
    statesRisk(problem) ||
    settings.parameters === "guides" ||
    stiffestOf(learned) < settings.maxStiffness / 2
  )
    return undefined;
  const remedy = loosening(["maxStiffness"], settings);
  const trial = learnerFor({ ...problem, learning: { ...problem.learning, ...remedy?.settings } }, learned);
  for (let step = 0; step < TRIAL.steps / 2 && trial.step(); step++);
  const gain =
    corridorLossOf(solveBridge({ ...problem, protocol: learned }), corridor, problem.objective.plane) -
    trial.bestLosses.corridor;
  if (gain < NOTABLE_GAIN) return undefined;
  return {
    text: `The bound ${boundText("maxStiffness", settings)} keeps the cloud from following the corridor closely.`,
    remedy,
  };
}

/**
 * A warning to show before learning if the protocol's stiffness is above the bound, because learning would reduce it to
 * the bound before the first step.
 */
export function adviceBeforeLearning(problem: Problem): LearningAdvice | undefined {
  const settings = learningSettingsOf(problem);
  if (settings.parameters === "guides") return undefined;
  if (!isStifferThan(problem.protocol, settings.maxStiffness * (1 + 1e-9))) return undefined;
  const stiffest = stiffestOf(problem.protocol);
  const maxStiffness = Math.min(Number((4 * stiffest).toPrecision(2)), LIMITS.magnitude);
  return {
    text: `Your protocol has a stiffness of ${brief(stiffest)}. Learning would first reduce it to the bound ${boundText("maxStiffness", settings)}.`,
    remedy: { label: `Use ${brief(maxStiffness)}`, settings: { maxStiffness } },
  };
}

/** Whether the loss term with this label belongs to an obstacle that has a limit on its risk. */
export const isRiskLimit = ({ objective }: Problem, label?: string): boolean =>
  objective.obstacles.some(({ risk }, n) => risk !== undefined && obstacleLabel(n) === label);
