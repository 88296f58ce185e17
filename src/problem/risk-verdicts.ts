/** The share of paths that enter each obstacle, whether that meets its stated risk, and after learning, what stops one that is not met. */

import { solveBridge, type Bridge } from "../math/bridge/bridge.ts";
import { boundsAgainst } from "../math/learning/bounds.ts";
import { obstacleLabel } from "../math/learning/terms/route.ts";
import { largest } from "../math/linalg/vector.ts";
import { risksOf, prescribedSharesInside } from "../math/metrics/risk.ts";
import type { Protocol } from "../math/model.ts";
import type { Objective } from "../math/objective.ts";
import type { Estimate } from "../math/sampling/expectation.ts";
import { rivalOf, WEIGHTLESS, withinBounds, type LearningAdvice } from "./learning-advice.ts";
import { brief } from "./input-error.ts";
import { learnerFor, learningSettingsOf } from "./learning.ts";
import type { Problem } from "./problem.ts";

export interface RiskVerdict {
  readonly estimate: Estimate;
  /** The chance of entering this or any other obstacle, from the same paths. */
  readonly ofAny: Estimate;
  /** Absent if the obstacle sets no limit. */
  readonly isMet?: boolean;
  /** A sentence on how many paths enter. */
  readonly reading: string;
  readonly advice?: LearningAdvice;
}

/** If none of n paths enters, the risk is still known only to be below about this many in n. */
const UNSEEN_PATHS = 3;

const percent = (share: number): string => `${brief(Number((100 * share).toPrecision(share > 0.1 ? 3 : 2)))}%`;

export function riskVerdictsOn(bridge: Bridge, objective: Objective): RiskVerdict[] {
  const { estimates, ofAny, paths } = risksOf(bridge, objective);
  return objective.obstacles.map(({ risk }, n) => {
    const estimate = estimates[n];
    const entering = `${percent(estimate.value)} of ${brief(paths)} paths enter it`;
    if (risk === undefined) return { estimate, ofAny, reading: `${entering}, and no limit is set.` };
    const isUnseen = estimate.value <= risk && risk < UNSEEN_PATHS / paths;
    const doubt = isUnseen ? " So few paths cannot confirm so small a risk." : "";
    return {
      estimate,
      ofAny,
      isMet: estimate.value <= risk && !isUnseen,
      reading: `${entering}, and at most ${percent(risk)} may.${doubt}`,
    };
  });
}

/** With several obstacles, more paths may collide than any one verdict says. */
export const anyObstacleReading = (verdicts: readonly RiskVerdict[]): string =>
  `${percent(verdicts[0].ofAny.value)} of the paths enter ${verdicts.length > 1 ? "at least one" : "the"} obstacle.`;

/** `problem` is the one that learning began from. */
export function riskVerdictsAfterLearning(problem: Problem, learned: Protocol): RiskVerdict[] {
  const { obstacles } = problem.objective;
  if (obstacles.length === 0) return [];
  const bridge = solveBridge({ ...problem, protocol: learned });
  let general: LearningAdvice | undefined;
  return riskVerdictsOn(bridge, problem.objective).map((verdict, n) => {
    if (!(verdict.estimate.value > (obstacles[n].risk ?? 1))) return verdict;
    return {
      ...verdict,
      advice: prescribedInside(problem, bridge, n) ?? (general ??= adviceOnRisks(problem, learned)),
    };
  });
}

/** No protocol moves the start, a waypoint or the target. Paths also come near before and after those, so half of the risk is already too much. */
function prescribedInside({ objective }: Problem, bridge: Bridge, index: number): LearningAdvice | undefined {
  const obstacle = objective.obstacles[index];
  const shares = prescribedSharesInside(bridge, obstacle, objective.plane);
  const worst = shares.indexOf(largest(shares));
  if (shares[worst] < (obstacle.risk ?? 1) / 2) return undefined;
  const name = worst === 0 ? "The start" : worst === bridge.legs.length ? "The target" : `Waypoint ${worst}`;
  return {
    text: `${name} itself puts ${percent(shares[worst])} of the cloud inside it, and no protocol changes that. Move one of the two, or allow more risk.`,
  };
}

/** To tell a bound from a rival term, the risks are learned once more with no other term. */
function adviceOnRisks(problem: Problem, learned: Protocol): LearningAdvice {
  const settings = learningSettingsOf(problem);
  const obstacles = problem.objective.obstacles.filter(({ risk }) => risk !== undefined);
  // The paper's parameters are measured from the corridor, so that stays.
  const alone = {
    ...problem,
    objective: { ...problem.objective, obstacles, aims: [] },
    learning: { ...settings, ...WEIGHTLESS },
  };
  const protocol = settings.optimizer === "lbfgs" ? learnerFor(alone, learned).finish().bestProtocol : learned;
  if (riskVerdictsOn(solveBridge({ ...alone, protocol }), alone.objective).some(({ isMet }) => !isMet))
    return withinBounds(boundsAgainst(alone, alone.learning, protocol), settings);
  const rival = rivalOf(problem, learned, protocol);
  const isOwn = problem.objective.obstacles.some(({ risk }, n) => risk !== undefined && obstacleLabel(n) === rival);
  return rival && !isOwn
    ? { text: `No bound stops it, but it conflicts with “${rival}”. Move that, lower its weight, or allow more risk.` }
    : { text: "No bound stops it, but the penalties on a rough protocol do. Lower their weights, or allow more risk." };
}
