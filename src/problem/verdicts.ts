/** Whether each aim is met, and after learning, what stops one that is not. */

import { solveBridge, type Bridge } from "../math/bridge/bridge.ts";
import { boundsAgainst, type BoundName } from "../math/learning/bounds.ts";
import type { LearningSettings } from "../math/learning/settings.ts";
import { AIM_TERMS } from "../math/learning/terms/index.ts";
import { waypointsOf, type Protocol } from "../math/model.ts";
import { aimsOf, type Aim } from "../math/objective.ts";
import { brief, listed } from "./input-error.ts";
import { learningSettingsOf } from "./learning.ts";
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

  const bounds = boundsAgainst(problem, settings, learned, aim);
  if (bounds.includes("zero"))
    return {
      text: `The lower bound on the stiffness stops it: β is 0 where it counts, and cannot be less. ${
        learnSigma && learnKappa ? "Ask for less." : "Learn the noise κ and the drift σ too."
      }`,
      ...(!(learnSigma && learnKappa) && {
        remedy: { label: "Learn κ and σ too", settings: { learnKappa: true, learnSigma: true } },
      }),
    };
  if (bounds.length > 0)
    return boundsHindrance(
      bounds.filter((name) => name !== "zero"),
      settings,
    );
  if (parameters === "paper")
    return {
      text: "No bound stops it, but the paper's parameters act only across the corridor. Learn free ones, or raise its weight.",
      remedy: { label: "Learn free guides and β", settings: { parameters: "free" } },
    };
  const longer = optimizer === "lbfgs" ? "" : ", or take more steps";
  return { text: `No bound stops it: the other terms of the loss outweigh it. Raise its weight${longer}.` };
}

function boundsHindrance(bounds: readonly (keyof typeof BOUND_LABELS)[], settings: LearningSettings): Hindrance {
  const names = bounds.map((name) => `“${BOUND_LABELS[name]}” (${name}, now ${brief(settings[name])})`);
  const loosened = bounds.map((name) => [name, settings[name] * LOOSENING ** (name.startsWith("min") ? -1 : 1)]);
  const [noun, verb, them] = bounds.length > 1 ? ["bounds", "stop", "them"] : ["bound", "stops", "it"];
  return {
    text: `The ${noun} ${listed(names)} ${verb} it. Loosen ${them}, or ask for less.`,
    remedy: { label: `Loosen ${them} ${LOOSENING}-fold`, settings: Object.fromEntries(loosened) },
  };
}
