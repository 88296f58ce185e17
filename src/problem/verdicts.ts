/** Whether each aim is met, and after learning, what stops one that is not. */

import { solveBridge, type Bridge } from "../math/bridge/bridge.ts";
import { boundsAgainst, type BoundName } from "../math/learning/bounds.ts";
import type { LearningSettings } from "../math/learning/settings.ts";
import { AIM_TERMS } from "../math/learning/terms/index.ts";
import { minus } from "../math/linalg/vector.ts";
import { waypointsOf, type Protocol } from "../math/model.ts";
import { aimsOf, type Aim } from "../math/objective.ts";
import { brief, listed } from "./input-error.ts";
import { learnerFor, learningSettingsOf } from "./learning.ts";
import type { Problem } from "./problem.ts";

export interface Verdict {
  readonly isMet: boolean;
  /** A sentence on what the protocol gives. */
  readonly reading: string;
  readonly hindrance?: Hindrance;
}

export interface Hindrance {
  /** What stops the aim, and the remedy. */
  readonly text: string;
  /** That remedy as a change of the settings, if it is one. */
  readonly remedy?: { readonly label: string; readonly settings: Partial<LearningSettings> };
}

/** On screen, and in sentences. */
export const BOUND_LABELS = {
  guideReach: "Farthest move of a guide",
  maxStiffness: "Greatest stiffness",
  minStiffness: "Least stiffness across",
  maxDrift: "Greatest entry of σ",
  minNoise: "Least noise",
  maxNoise: "Greatest noise",
} satisfies Record<Exclude<BoundName, "zero">, string>;

const LOOSENING = 4;
/** To tell a bound from a small weight, an aim that is not met is learned once more with no other term. */
const TRIAL = { weight: 1000, steps: 60, checkEvery: 10 };
/** A guide only ever approaches its reach. */
const FULL_REACH = 0.99;

const boundText = (name: keyof typeof BOUND_LABELS, value: number): string =>
  `“${BOUND_LABELS[name]}” (${name}, now ${brief(value)})`;

const short = (value: number): string => brief(Number(value.toPrecision(3)));

export function verdictsOn(bridge: Bridge, problem: Problem): Verdict[] {
  return aimsOf(problem).map((aim) => {
    const term = AIM_TERMS[aim.kind];
    const { reached, wanted, isMet } = term.read(aim, bridge, problem);
    const against = aim.kind === "pass" ? "" : `, and the aim is ${short(wanted)}`;
    return { isMet, reading: `${term.quantity} is ${short(reached)}${against}.` };
  });
}

/** `problem` is the one that learning began from. */
export function verdictsAfterLearning(problem: Problem, learned: Protocol): Verdict[] {
  const aims = aimsOf(problem);
  if (aims.length === 0) return [];
  return verdictsOn(solveBridge({ ...problem, protocol: learned }), problem).map((verdict, n) =>
    verdict.isMet ? verdict : { ...verdict, hindrance: hindranceOf(aims[n], problem, learned) },
  );
}

/** One for each aim that is not met. */
export const unmetAimNotes = (verdicts: readonly Verdict[]): string[] =>
  verdicts.flatMap(({ reading, hindrance }, n) =>
    hindrance ? `Aim ${n + 1} is not met. ${reading} ${hindrance.text}` : [],
  );

function hindranceOf(aim: Aim, problem: Problem, learned: Protocol): Hindrance {
  const settings = learningSettingsOf(problem);
  const { parameters, learnSigma, learnKappa, optimizer } = settings;
  if (aim.weight === 0) return { text: "Its weight is 0, so learning ignores it." };
  if (aim.kind !== "commitment" && waypointsOf(problem).some(({ time }) => time === aim.time))
    return { text: "A waypoint fixes the cloud at that time. Move one of the two." };
  if (aim.kind !== "pass" && parameters === "guides" && !learnSigma && !learnKappa)
    return {
      text: "Only the guides are learned, and they shift the cloud without changing its shape. Learn the stiffness too.",
      remedy: { label: "Learn the stiffness too", settings: { parameters: "blocks" } },
    };

  const alone = withOnly(aim, problem);
  // An optimiser that takes a fixed number of steps was asked for no more than those.
  const nearest = optimizer === "lbfgs" ? nearestAlone(alone, learned) : learned;
  if (!nearest) return { text: "No bound stops it: the other terms of the loss outweigh it. Raise its weight." };
  const bounds = boundsAgainst(alone, learningSettingsOf(alone), nearest);
  const settable = bounds.filter((name) => name !== "zero");
  if (settable.length > 0) return boundsHindrance(settable, settings);
  if (bounds.length > 0)
    return withMoreFreedom(
      "The lower bound on the stiffness stops it: β is 0 where it counts, and cannot be less.",
      settings,
    );
  if (optimizer !== "lbfgs") return { text: "No bound was reached. Take more steps, or raise its weight." };
  return withMoreFreedom("No bound stops it, yet what is learned does not meet it even with no other term.", settings);
}

/** The problem with nothing in its loss but this aim. */
function withOnly(aim: Aim, problem: Problem): Problem {
  const weightless = { corridorWeight: 0, effortWeight: 0, potentialWeight: 0, guideWeight: 0, stiffnessWeight: 0 };
  // The paper's parameters are measured from the corridor, so that stays.
  const objective = { corridor: problem.objective?.corridor, aims: [{ ...aim, weight: TRIAL.weight }] };
  return { ...problem, objective, learning: { ...learningSettingsOf(problem), ...weightless } };
}

/** The protocol that comes nearest to a problem's one aim within the bounds. Undefined if one meets it. */
function nearestAlone(alone: Problem, from: Protocol): Protocol | undefined {
  const learner = learnerFor(alone, from);
  for (let step = 1, goesOn = true; goesOn; step++) {
    goesOn = learner.step() && step < TRIAL.steps;
    if (goesOn && step % TRIAL.checkEvery !== 0) continue;
    if (verdictsOn(solveBridge({ ...alone, protocol: learner.bestProtocol }), alone)[0].isMet) return undefined;
  }
  return learner.bestProtocol;
}

/** The cause, with the next thing that learning could be allowed to change. */
function withMoreFreedom(cause: string, { parameters, learnKappa, learnSigma }: LearningSettings): Hindrance {
  if (parameters === "paper")
    return {
      text: `${cause} The paper's parameters act only across the corridor, so learn free ones.`,
      remedy: { label: "Learn free guides and β", settings: { parameters: "free" } },
    };
  if (learnKappa && learnSigma) return { text: `${cause} Use more intervals, or ask for less.` };
  const [key, name] = learnKappa ? ["learnSigma", "drift σ"] : ["learnKappa", "noise κ"];
  return {
    text: `${cause} Learn the ${name} too (${key}).`,
    remedy: { label: `Learn the ${name} too`, settings: { [key]: true } },
  };
}

function boundsHindrance(bounds: readonly (keyof typeof BOUND_LABELS)[], settings: LearningSettings): Hindrance {
  const names = bounds.map((name) => boundText(name, settings[name]));
  const loosened = bounds.map((name) => [name, settings[name] * LOOSENING ** (name.startsWith("min") ? -1 : 1)]);
  const [noun, verb, them] = bounds.length > 1 ? ["bounds", "stop", "them"] : ["bound", "stops", "it"];
  const cause = `The ${noun} ${listed(names)} ${verb} it.`;
  // Little lies between that bound and zero.
  if (bounds[0] === "minStiffness") return withMoreFreedom(cause, settings);
  return {
    text: `${cause} Loosen ${them}, or ask for less.`,
    remedy: { label: `Loosen ${them} ${LOOSENING}-fold`, settings: Object.fromEntries(loosened) },
  };
}

/** A note if a guide has run out of reach on its way to the least cost, which no aim's verdict would tell. */
export function reachNotes(problem: Problem, learned: Protocol): string[] {
  const { parameters, guideReach, effortWeight, potentialWeight } = learningSettingsOf(problem);
  const moves = learned.intervals.flatMap(({ nu }, k) => minus(nu, problem.protocol.intervals[k].nu));
  const isStopped = parameters !== "paper" && moves.some((move) => Math.abs(move) > FULL_REACH * guideReach);
  return isStopped && effortWeight + potentialWeight > 0
    ? [`A guide has gone as far as ${boundText("guideReach", guideReach)} allows. Loosen that, or learn again.`]
    : [];
}
