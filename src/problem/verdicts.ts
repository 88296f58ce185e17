/** Reports whether each aim is met. After learning, it also explains why an aim was missed. */

import { solveBridge, type Bridge } from "../math/bridge/bridge.ts";
import { AIM_TERMS } from "../math/learning/terms/index.ts";
import type { Protocol } from "../math/model.ts";
import { timeTextOf } from "./data-clock.ts";
import { adviceOnAim, adviceOnGuideReach, type LearningAdvice } from "./learning-advice.ts";
import { brief, listed } from "./input-error.ts";
import type { Problem } from "./problem.ts";
import { riskVerdictsAfterLearning } from "./risk-verdicts.ts";

export interface Verdict {
  readonly isMet: boolean;
  /** A sentence that gives the value that the protocol reaches, and the range that would meet the aim. */
  readonly reading: string;
  readonly advice?: LearningAdvice;
}

const short = (value: number, digits = 3): string => brief(Number(value.toPrecision(digits)));

export function verdictsOn(bridge: Bridge, problem: Problem): Verdict[] {
  return problem.objective.aims.map((aim) => {
    const term = AIM_TERMS[aim.kind];
    const { reached, wanted, tolerance, isMet } = term.read(aim, bridge, problem);
    const isOnClock = aim.kind === "branching" && problem.dataUnits?.time;
    const textOf = (value: number): string =>
      isOnClock ? timeTextOf(problem, Number(value.toPrecision(3))) : short(value);
    const range = aim.kind === "pass" ? `at most ${short(tolerance, 2)}` : `${textOf(wanted)} ± ${short(tolerance, 2)}`;
    return { isMet, reading: `${term.quantity} is ${textOf(reached)}, and the aim is ${range}.` };
  });
}

/** The verdict on each aim under the `learned` protocol. `problem` is the problem that learning started from. */
export function verdictsAfterLearning(problem: Problem, learned: Protocol): Verdict[] {
  if (problem.objective.aims.length === 0) return [];
  return verdictsOn(solveBridge({ ...problem, protocol: learned }), problem).map((verdict, n) =>
    verdict.isMet ? verdict : { ...verdict, advice: adviceOnAim(problem, n, learned) },
  );
}

/** The advice for the command line and the library, with the names that its settings have in a problem file. */
function withFieldNames({ text, bounds = [], fields: others = [], remedy }: LearningAdvice): string {
  const fields = [...new Set([...bounds, ...others, ...Object.keys(remedy?.settings ?? {})])].map(
    (key) => `learning.${key}`,
  );
  return fields.length > 0 ? `${text} See ${listed(fields)}.` : text;
}

/**
 * The notes that the command line and the library give after learning. They report each missed aim, each obstacle whose
 * risk is too high or has no limit, and a guide point that was stopped by the bound `guideReach`.
 */
export function notesAfterLearning(
  problem: Problem,
  learned: Protocol,
  verdicts = verdictsAfterLearning(problem, learned),
  risks = riskVerdictsAfterLearning(problem, learned),
): string[] {
  const unmet = verdicts.flatMap(({ reading, advice }, n) =>
    advice ? `Aim ${n + 1} is not met. ${reading} ${withFieldNames(advice)}` : [],
  );
  const risky = risks.flatMap(({ isMet, reading, advice }, n) => {
    if (isMet === undefined)
      return `Obstacle ${n + 1}: ${reading} To limit that share, give the obstacle a "risk", or add --risk 0.05.`;
    return isMet
      ? []
      : `The risk limit of obstacle ${n + 1} is not met. ${reading}${advice ? ` ${withFieldNames(advice)}` : ""}`;
  });
  const reach = adviceOnGuideReach(problem, learned);
  return [...(unmet.length === 0 && reach ? [withFieldNames(reach)] : unmet), ...risky];
}
