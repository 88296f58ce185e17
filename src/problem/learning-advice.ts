/** What keeps learning from an aim, or from a lower loss, in words and with its remedy. */

import { solveBridge } from "../math/bridge/bridge.ts";
import { boundsAgainst, type BoundName } from "../math/learning/bounds.ts";
import { PathLoss } from "../math/learning/path-loss.ts";
import { statesRisk } from "../math/learning/risk-learner.ts";
import type { LearningSettings } from "../math/learning/settings.ts";
import { aimLabel } from "../math/learning/terms/aim.ts";
import { AIM_TERMS } from "../math/learning/terms/index.ts";
import { obstacleLabel } from "../math/learning/terms/route.ts";
import { largest, minus } from "../math/linalg/vector.ts";
import { corridorLossOf } from "../math/metrics/corridor-loss.ts";
import { horizonOf, stopsOf, type Protocol } from "../math/model.ts";
import type { Aim } from "../math/objective.ts";
import { brief, listed } from "./input-error.ts";
import { isStifferThan, learnerFor, learningSettingsOf, stiffestOf } from "./learning.ts";
import { LIMITS } from "./limits.ts";
import type { Problem } from "./problem.ts";

export interface LearningAdvice {
  /** The cause and the remedy. */
  readonly text: string;
  /** The bounds that it names. */
  readonly bounds?: readonly Bound[];
  /** That remedy as a change of the settings, or as a new weight for the aim, if it is one. */
  readonly remedy?: { readonly label: string; readonly settings?: Partial<LearningSettings>; readonly weight?: number };
}

type Bound = Exclude<BoundName, "zero">;

/** Each bound's name on screen, and the factor that loosens it. A width goes only as the root of the stiffness. */
export const BOUNDS: Record<Bound, { readonly label: string; readonly factor: number }> = {
  guideReach: { label: "Farthest move of a guide", factor: 4 },
  maxStiffness: { label: "Greatest stiffness", factor: 10 },
  minStiffness: { label: "Least stiffness across", factor: 1 / 10 },
  maxDrift: { label: "Greatest entry of σ", factor: 4 },
  minNoise: { label: "Least noise", factor: 1 / 4 },
  maxNoise: { label: "Greatest noise", factor: 4 },
};

/** To tell a bound from a small weight, an aim that is not met is learned once more with no other term. */
const TRIAL = { weight: 1000, steps: 60, checkEvery: 10 };
const WEIGHT_FACTOR = 10;
/** Within this share of the horizon from a prescribed mixture, the cloud can differ little from it. */
const NEAR_STOP = 0.02;
/** A guide only ever approaches its reach. */
const FULL_REACH = 0.99;

/** The least fall in the corridor loss, which runs from 0 to 1, for which a greater stiffness is suggested. */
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
  if (aim.weight === 0) return { text: "Its weight is 0, so learning ignores it." };
  if (aim.kind !== "commitment" && gap === 0)
    return { text: "A waypoint fixes the cloud at that time. Move one of the two." };
  if (aim.kind !== "pass" && parameters === "guides" && !learnSigma && !learnKappa)
    return {
      text: "Only the guides are learned, and they shift the cloud without changing its shape. Learn the stiffness too.",
      remedy: { label: "Free the stiffness", settings: { parameters: "blocks" } },
    };

  const alone = withOnly(aim, problem);
  // An optimiser that takes a fixed number of steps was asked for no more than those.
  const { protocol, isMet } = optimizer === "lbfgs" ? learnAlone(alone, learned) : { protocol: learned, isMet: false };
  if (isMet) return outweighed(problem, index, learned, protocol);
  const { text, ...rest } = withinBounds(boundsAgainst(alone, learningSettingsOf(alone), protocol), settings);
  const isNearStop = gap < NEAR_STOP * horizonOf(learned);
  return {
    text: isNearStop ? `So near its start, a waypoint or its end, the cloud is all but fixed. ${text}` : text,
    ...rest,
  };
}

export const WEIGHTLESS = {
  corridorWeight: 0,
  effortWeight: 0,
  potentialWeight: 0,
  guideWeight: 0,
  stiffnessWeight: 0,
};

/** The problem with nothing in its loss but this aim. */
function withOnly(aim: Aim, problem: Problem): Problem {
  // The paper's parameters are measured from the corridor, so that stays.
  const objective = { ...problem.objective, obstacles: [], aims: [{ ...aim, weight: TRIAL.weight }] };
  return { ...problem, objective, learning: { ...learningSettingsOf(problem), ...WEIGHTLESS } };
}

/** A protocol that meets the problem's one aim, or else the one that comes nearest within the bounds. */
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

/** The label of the term that grows most from the `learned` protocol to one that meets what was asked. */
export function rivalOf(problem: Problem, learned: Protocol, meeting: Protocol): string | undefined {
  const loss = new PathLoss(problem, learningSettingsOf(problem));
  const [before, after] = [learned, meeting].map((protocol) => {
    const bridge = solveBridge({ ...problem, protocol });
    loss.refineFor(bridge);
    return loss.amountsOn(bridge);
  });
  const rises = minus(after, before);
  return largest(rises) > 0 ? loss.parts[rises.indexOf(largest(rises))].label : undefined;
}

function outweighed(problem: Problem, index: number, learned: Protocol, meeting: Protocol): LearningAdvice {
  const { aims } = problem.objective;
  const rival = rivalOf(problem, learned, meeting);
  if (problem.objective.obstacles.some(({ risk }, n) => risk !== undefined && obstacleLabel(n) === rival))
    return {
      text: `No bound stops it, but it conflicts with the risk of “${rival}”. Move one of the two, or allow more risk.`,
    };
  if (aims.some(({ kind }, n) => aimLabel(AIM_TERMS[kind], n) === rival))
    return {
      text: `No bound stops it, but it conflicts with “${rival}”. Ease one of the two, or let their weights decide.`,
    };
  const weight = Math.min(WEIGHT_FACTOR * aims[index].weight, LIMITS.magnitude);
  return {
    text: `No bound stops it, but ${rival ? `“${rival}” outweighs` : "the penalties outweigh"} it. Raise its weight.`,
    remedy: { label: `Use weight ${brief(weight)}`, weight },
  };
}

export function withinBounds(bounds: readonly BoundName[], settings: LearningSettings): LearningAdvice {
  if (bounds[0] === "zero")
    return withMoreFreedom(
      "The lower bound on the stiffness stops it: β is 0 where it counts, and cannot be less.",
      settings,
    );
  const settable = bounds.filter((name) => name !== "zero");
  if (settable.length === 0)
    return settings.optimizer === "lbfgs"
      ? withMoreFreedom("No bound stops it, yet what is learned does not meet it even with no other term.", settings)
      : { text: "No bound was reached. Take more steps, or raise its weight." };
  const names = listed(settable.map((name) => boundText(name, settings)));
  const [cause, them] =
    settable.length > 1 ? [`The bounds ${names} stop it.`, "them"] : [`The bound ${names} stops it.`, "it"];
  // Little lies between that bound and zero.
  if (settable[0] === "minStiffness") return { ...withMoreFreedom(cause, settings), bounds: settable };
  return { text: `${cause} Loosen ${them}, or ask for less.`, bounds: settable, remedy: loosening(settable, settings) };
}

/** The cause, with the next thing that learning could be allowed to change. */
function withMoreFreedom(cause: string, { parameters, learnKappa, learnSigma }: LearningSettings): LearningAdvice {
  if (parameters === "paper")
    return {
      text: `${cause} The paper's parameters act only across the corridor, so learn free ones.`,
      remedy: { label: "Free the guides and β", settings: { parameters: "free" } },
    };
  if (learnKappa && learnSigma) return { text: `${cause} Use more intervals, or ask for less.` };
  const [key, name] = learnKappa ? ["learnSigma", "drift σ"] : ["learnKappa", "noise κ"];
  return {
    text: `${cause} Learn the ${name} too.`,
    remedy: { label: `Free the ${name}`, settings: { [key]: true } },
  };
}

/** If a guide has run out of reach on its way to the least cost, which no aim's verdict would tell. */
export function adviceOnGuideReach(problem: Problem, learned: Protocol): LearningAdvice | undefined {
  const settings = learningSettingsOf(problem);
  const { parameters, guideReach, effortWeight, potentialWeight } = settings;
  const moves = learned.intervals.flatMap(({ nu }, k) => minus(nu, problem.protocol.intervals[k].nu));
  const isStopped = parameters !== "paper" && moves.some((move) => Math.abs(move) > FULL_REACH * guideReach);
  if (!isStopped || effortWeight + potentialWeight === 0) return undefined;
  const text = `A guide has gone as far as ${boundText("guideReach", settings)} allows.`;
  return { text, remedy: loosening(["guideReach"], settings) };
}

/** If a short trial with a greater stiffness follows the corridor much more closely than the `learned` protocol. */
export function adviceOnCorridor(problem: Problem, learned: Protocol): LearningAdvice | undefined {
  const settings = learningSettingsOf(problem);
  const corridor = problem.objective.corridor;
  // A risk keeps the cloud off the corridor, whatever the stiffness.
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

/** Before learning: if the protocol is stiffer than learning allows, and so would be softened before the first step. */
export function adviceBeforeLearning(problem: Problem): LearningAdvice | undefined {
  const settings = learningSettingsOf(problem);
  if (settings.parameters === "guides") return undefined;
  if (!isStifferThan(problem.protocol, settings.maxStiffness * (1 + 1e-9))) return undefined;
  const stiffest = stiffestOf(problem.protocol);
  const maxStiffness = Math.min(Number((4 * stiffest).toPrecision(2)), LIMITS.magnitude);
  return {
    text: `Your protocol has a stiffness of ${brief(stiffest)}. Learning would first cut it to the bound ${boundText("maxStiffness", settings)}.`,
    remedy: { label: `Use ${brief(maxStiffness)}`, settings: { maxStiffness } },
  };
}
