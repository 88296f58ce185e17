/**
 * Reports the share of paths that enter each obstacle, and whether that share is within the obstacle's `risk` limit.
 * After learning, it also explains why a limit was missed.
 */

import { solveBridge, type Bridge } from "../math/bridge/bridge.ts";
import { boundsAgainst } from "../math/learning/bounds.ts";
import { largest } from "../math/linalg/vector.ts";
import { risksOf, prescribedSharesInside } from "../math/metrics/risk.ts";
import type { Protocol } from "../math/model.ts";
import type { Objective } from "../math/objective.ts";
import type { Estimate } from "../math/sampling/expectation.ts";
import { adviceOnBounds, competingTermOf, isRiskLimit, ZERO_WEIGHTS, type LearningAdvice } from "./learning-advice.ts";
import { brief } from "./input-error.ts";
import { learnerFor, learningSettingsOf } from "./learning.ts";
import type { Problem } from "./problem.ts";

export interface RiskVerdict {
  readonly estimate: Estimate;
  /** The chance that a path enters at least one obstacle, estimated from the same paths as `estimate`. */
  readonly ofAny: Estimate;
  /** Whether the share is within the obstacle's limit. Absent if the obstacle has no limit. */
  readonly isMet?: boolean;
  /** A sentence that says what share of the paths enter the obstacle. */
  readonly reading: string;
  readonly advice?: LearningAdvice;
}

/**
 * The rule of three: if none of n simulated paths enters an obstacle, the true risk may still be as high as about 3/n.
 */
const RULE_OF_THREE = 3;

const percent = (share: number, digits = share > 0.1 ? 3 : 2): string =>
  `${brief(Number((100 * share).toPrecision(digits)))}%`;

export function riskVerdictsOn(bridge: Bridge, objective: Objective): RiskVerdict[] {
  const { estimates, ofAny, paths } = risksOf(bridge, objective);
  return objective.obstacles.map(({ risk }, n) => {
    const estimate = estimates[n];
    // A share just above the limit gets more digits, so that it does not appear to equal the limit.
    const isJustAbove = risk !== undefined && estimate.value > risk && percent(estimate.value) === percent(risk);
    const entering = `${percent(estimate.value, isJustAbove ? 4 : undefined)} of ${brief(paths)} paths enter it`;
    if (risk === undefined) return { estimate, ofAny, reading: `${entering}, and no limit is set.` };
    const isUnconfirmed = estimate.value <= risk && risk < RULE_OF_THREE / paths;
    const doubt = isUnconfirmed ? " That is too few paths to confirm such a small risk." : "";
    return {
      estimate,
      ofAny,
      isMet: estimate.value <= risk && !isUnconfirmed,
      reading: `${entering}, and the limit is ${percent(risk)}.${doubt}`,
    };
  });
}

/** A sentence on the share of paths that enter any obstacle, which can exceed the share for each single obstacle. */
export const anyObstacleReading = (verdicts: readonly RiskVerdict[]): string =>
  `${percent(verdicts[0].ofAny.value)} of the paths enter ${verdicts.length > 1 ? "at least one" : "the"} obstacle.`;

/** The verdict on each obstacle under the `learned` protocol. `problem` is the problem that learning started from. */
export function riskVerdictsAfterLearning(problem: Problem, learned: Protocol): RiskVerdict[] {
  const { obstacles } = problem.objective;
  if (obstacles.length === 0) return [];
  const bridge = solveBridge({ ...problem, protocol: learned });
  let general: LearningAdvice | undefined;
  return riskVerdictsOn(bridge, problem.objective).map((verdict, n) => {
    if (!(verdict.estimate.value > (obstacles[n].risk ?? 1))) return verdict;
    return {
      ...verdict,
      advice: adviceOnFixedOverlap(problem, bridge, n) ?? (general ??= adviceOnRisks(problem, learned)),
    };
  });
}

/**
 * Advice for when the source, a waypoint or the target overlaps the obstacle, which no protocol can change. An overlap
 * of half the allowed risk is already too much, because more paths enter just before and after that time.
 */
function adviceOnFixedOverlap({ objective }: Problem, bridge: Bridge, index: number): LearningAdvice | undefined {
  const obstacle = objective.obstacles[index];
  const shares = prescribedSharesInside(bridge, obstacle, objective.plane);
  const worst = shares.indexOf(largest(shares));
  if (shares[worst] < (obstacle.risk ?? 1) / 2) return undefined;
  const name = worst === 0 ? "The start" : worst === bridge.legs.length ? "The target" : `Waypoint ${worst}`;
  return {
    text: `${name} itself puts ${percent(shares[worst])} of the cloud inside the obstacle, and no protocol can change that. Move the obstacle away, or allow more risk.`,
  };
}

/**
 * Learns the risk limits again with no other term in the loss, to find out whether a bound or a competing term caused
 * the miss.
 */
function adviceOnRisks(problem: Problem, learned: Protocol): LearningAdvice {
  const settings = learningSettingsOf(problem);
  const obstacles = problem.objective.obstacles.filter(({ risk }) => risk !== undefined);
  // The corridor is kept, because the paper's parameters are defined relative to it.
  const alone = {
    ...problem,
    objective: { ...problem.objective, obstacles, aims: [] },
    learning: { ...settings, ...ZERO_WEIGHTS },
  };
  const protocol = settings.optimizer === "lbfgs" ? learnerFor(alone, learned).finish().bestProtocol : learned;
  if (riskVerdictsOn(solveBridge({ ...alone, protocol }), alone.objective).some(({ isMet }) => !isMet))
    return adviceOnBounds(boundsAgainst(alone, alone.learning, protocol), settings);
  const rival = competingTermOf(problem, learned, protocol);
  if (rival && !isRiskLimit(problem, rival))
    return {
      text: `This risk limit conflicts with “${rival}”. Move “${rival}”, lower its weight, or allow more risk.`,
    };
  // Only the penalties compete with the risk limit. If a bound has been reached too, loosening it is the surer remedy.
  const reached = boundsAgainst(alone, alone.learning, learned).filter((name) => name !== "zero");
  if (reached.length > 0) return adviceOnBounds(reached, settings);
  return {
    text: "The penalties on an uneven protocol outweigh this risk limit. Lower their weights, or allow more risk.",
    fields: ["guideWeight", "stiffnessWeight"],
  };
}
