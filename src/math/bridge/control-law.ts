/**
 * The optimal control of a particle that knows its own start but not its ending, on an independent leg. It averages the
 * components' feedback, weighted by the responsibilities:
 *
 *     u(x) = κ Σ_k ρ_k(x) (λ_k − Λ_k x)
 *
 * Far from the origin, λ_k and Λ_k x are large and nearly cancel. So both u and ρ are written in the residual r:
 *
 *     ρ_k = softmax_k(ℓ_k + rᵀ (p_k − ½ Λ_k r))        u = κ (Σ_k ρ_k (p_k − Λ_k r) + V z̃)
 *
 *     z̃     the particle's start, less the source's mean
 *     r     x − centre − U z̃: its offset from the mean of all particles that share its start
 *     p_k   the feed-forward: what component k's control is, over κ, at r = 0 and z̃ = 0
 *     ℓ_k   the log weight: component k's logit at r = 0
 *     V     what the start adds to the control at a given r
 *
 * This holds on all of [0, T], ends included, and one product Λ r serves both ρ and u. The law costs O(d³) per group,
 * and a point O(d²) per group.
 *
 * Paper: u*_t in Theorem 1, which it calls the score, and appendix A.6 for the shift by the start. The letters p, ℓ and
 * V mean other things there.
 */

import type { Matrix } from "../linalg/matrix.ts";
import { dot, minus, plus, softmax, type Vector } from "../linalg/vector.ts";
import type { Leg, TargetGroup } from "./leg.ts";
import type { TimeSplit } from "./cascade.ts";
import { conditionOnEndpoints, type BridgeConditional } from "./conditional.ts";
import { logNormaliser } from "./density.ts";
import { feedbackOf, lambdaPerStart, type Feedback } from "./feedback.ts";
import { marginalMean } from "./marginal.ts";

export interface ControlLaw {
  readonly split: TimeSplit;
  readonly conditional: BridgeConditional;
  /** The mean of the whole cloud at this time. */
  readonly centre: Matrix;
  /** One per group of the target, in the same order. */
  readonly groups: readonly ControlGroup[];
}

export interface ControlGroup extends Feedback {
  readonly target: TargetGroup;
  /**
   * The feed-forward p_k = λ_k − Λ · centre, one column per component of the group. It is the component's control at
   * the cloud's centre, divided by κ.
   */
  readonly feedForward: Matrix;
  /**
   * ℓ_k, the log of each component's weighted density at the cloud's centre (r = 0), up to a constant that all
   * components share. It is −∞ for a component of zero weight.
   */
  readonly logWeights: number[];
}

export function controlLawOf(leg: Leg, split: TimeSplit): ControlLaw {
  const conditional = conditionOnEndpoints(split.before, split.after);
  const centre = marginalMean(leg, conditional);
  const groups = leg.target.map((target): ControlGroup => {
    const feedback = feedbackOf(target, split.after);
    const { Lambda, lambda, N, lambdaPerE } = feedback;
    const logWeights = split.time === leg.start ? target.weights.map(Math.log) : logWeightsOf(leg, target, conditional);
    return {
      Lambda,
      lambda,
      N,
      lambdaPerE,
      target,
      feedForward: lambda.outerSum(Lambda.times(centre).scale(-1)),
      logWeights,
    };
  });
  return { split, conditional, centre, groups };
}

function logWeightsOf(leg: Leg, target: TargetGroup, { G, W }: BridgeConditional): number[] {
  const covariance = W.plus(G.sandwich(target.covariance));
  const offsets = G.times(target.centredMeans);
  const whitened = covariance.solve(offsets);
  // With only one group, all components have the same normalising constant, which cancels in the softmax.
  const normaliser = leg.target.length > 1 ? logNormaliser(covariance) : 0;
  return target.weights.map(
    (weight, k) => Math.log(weight) + normaliser - dot(offsets.columnAt(k), whitened.columnAt(k)) / 2,
  );
}

/**
 * V = ∂λ/∂z − Λ U: how the control (divided by κ) changes with the particle's start when the residual r is held fixed.
 * V is the same for every group, so the first group is used.
 */
export function feedForwardPerStart(leg: Leg, { conditional, groups: [group] }: ControlLaw): Matrix {
  return lambdaPerStart(leg, group).minus(group.Lambda.times(conditional.U));
}

/**
 * The logit ℓ_k + rᵀ (p_k − ½ Λ r) of the k-th component of a group. The softmax of the logits gives the
 * responsibilities.
 */
export const logitOf = ({ logWeights, feedForward }: ControlGroup, k: number, r: Vector, gainTimesR: Vector): number =>
  logWeights[k] + dot(r, plus(feedForward.columnAt(k), gainTimesR, -0.5));

/**
 * The responsibilities (the probability of each ending) for a particle that is at `point` and started at the source's
 * mean.
 */
export function responsibilitiesUnder({ groups, centre }: ControlLaw, point: Vector): number[] {
  const r = minus(point, centre.toList());
  const logits: number[] = [];
  for (const group of groups) {
    const gainTimesR = group.Lambda.apply(r);
    group.target.members.forEach((member, k) => (logits[member] = logitOf(group, k, r, gainTimesR)));
  }
  return softmax(logits).probabilities;
}
