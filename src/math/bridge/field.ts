/**
 * The control, the score ∇log p_t and the look-up E[X_T | X_t = x], as functions of the position x alone.
 *
 * Within each component j of the marginal, N(μ_j, Σ_j), each is affine in x. The field is their average:
 *
 *     f(x) = Σ_j ρ_j(x) (b_j + A_j (x − μ_j))        for the score, b_j = 0 and A_j = −Σ_j⁻¹
 *
 * With many starts, this averages over the starts that could have led to x. For a Gaussian atom N(z_i, S_i), the start
 * is replaced by its mean given x, which is z_i + S_i Uᵀ Σ_j⁻¹ (x − μ_j). A point costs O(d²) per group and O(d) per
 * pair.
 *
 * Paper: Theorem 1 and "Terminal look-up law" in section 4. The average over starts is our own.
 */

import { Matrix } from "../linalg/matrix.ts";
import { plus, scaled, zeros, type Vector } from "../linalg/vector.ts";
import type { Component } from "../model.ts";
import { hasDensityAt, type Bridge, type TargetGroup } from "./bridge.ts";
import { controlLawAt, responsibilitiesUnder, type ControlLaw } from "./control-law.ts";
import { posteriorOf, sumOverStarts } from "./density.ts";
import { lambdaPerStart, lookUpOf } from "./feedback.ts";
import { marginalOf, type PairGroup } from "./marginal.ts";
import { componentsOf } from "./mixture.ts";

/** b_j + A (x − μ_j), for the members j of one group. */
export interface Affine {
  /** b, the value at each member's mean. One column per member. */
  readonly atMeans: Matrix;
  /** A, which the members share. */
  readonly gain: Matrix;
}

/** A group of the marginal, with what each member contributes to the fields. */
export interface FieldGroup extends PairGroup<TargetGroup> {
  readonly control: Affine;
  readonly lookUp: Affine;
  /** The covariance of X_T given x and the member. */
  readonly lookUpCovariance: Matrix;
}

export interface Field {
  readonly groups: readonly FieldGroup[];
  readonly targetCount: number;
  /** False only at time 0, for a source of points. */
  readonly hasDensity: boolean;
  /**
   * Set during the first half of a bridge from one point, when the responsibilities are taken from the control law.
   * The marginal's lose digits while the cloud is nearly a point, and the control law's do near a narrow target.
   */
  readonly earlyLaw?: ControlLaw;
}

export function fieldOf(bridge: Bridge, law: ControlLaw): Field {
  const { split, conditional } = law;
  const groups = marginalOf(conditional, bridge.source, bridge.target).map((pair): FieldGroup => {
    const feedback = law.groups[bridge.target.indexOf(pair.target)];
    const lookUp = lookUpOf(bridge, pair.target, feedback, split.after);
    const starts = pair.source.means.outerSum(bridge.sourceMoments.mean.scale(-1));
    const S = pair.source.covariance;
    // How the mean of the start depends on x. For points and samples that is a zero matrix, and S is one.
    const startGain = bridge.hasInitialDensity ? pair.covariance.solve(conditional.U.times(S)).T : S;
    const affine = (perState: Matrix, perStart: Matrix, offsets: Matrix, factor = 1): Affine => ({
      atMeans: perState.times(pair.means).plus(perStart.times(starts).outerSum(offsets)).scale(factor),
      gain: perState.plus(perStart.times(startGain)).scale(factor),
    });
    const kappa = split.interval.kappa.value;
    const startCovariance = S.minus(startGain.times(conditional.U).times(S));
    return {
      ...pair,
      control: affine(feedback.Lambda.scale(-1), lambdaPerStart(bridge, feedback, split.after), feedback.lambda, kappa),
      lookUp: affine(lookUp.perState, lookUp.perStart, lookUp.offsets),
      lookUpCovariance: lookUp.covariance.plus(lookUp.perStart.sandwich(startCovariance)),
    };
  });
  return {
    groups,
    targetCount: bridge.targetCount,
    hasDensity: hasDensityAt(bridge, split.time),
    earlyLaw: !bridge.hasRandomStart && split.time < bridge.horizon / 2 ? law : undefined,
  };
}

export const fieldAt = (bridge: Bridge, time: number): Field => fieldOf(bridge, controlLawAt(bridge, time));

export interface PointValues {
  readonly control: number[];
  /** Null where the marginal has no density. */
  readonly score: number[] | null;
  readonly logDensity: number | null;
  /** The chance of ending in each target component. */
  readonly responsibilities: number[];
  /** E[X_T | X_t = x] */
  readonly lookUp: number[];
  /** The law of X_T given X_t = x: one Gaussian per component of the marginal. */
  lookUpLaw(): Component[];
}

/** Whether the fields are defined off the source: not at time 0 for samples, where x tells nothing about its start. */
export const isDefined = (field: Field): boolean => field.hasDensity || field.earlyLaw !== undefined;

/** Prepares a defined field for many points. */
export function evaluatorOf(field: Field): (point: Vector) => PointValues {
  const { groups, targetCount, hasDensity, earlyLaw } = field;
  const posterior = hasDensity ? posteriorOf(groups) : undefined;
  const precisions = hasDensity ? groups.map(({ covariance }) => covariance.inverse()) : [];

  return (point) => {
    const density = posterior?.(point);
    const responsibilities = earlyLaw ? responsibilitiesUnder(earlyLaw, point) : (density?.responsibilities ?? []);
    let [control, score, lookUp] = [zeros(point.length), zeros(point.length), zeros(point.length)];

    groups.forEach((group, index) => {
      const weights = group.members.map((member) => responsibilities[member]);
      const offset = Matrix.column(point).outerSum(group.means.scale(-1)).apply(weights);
      const average = ({ atMeans, gain }: Affine): number[] => plus(atMeans.apply(weights), gain.apply(offset));
      control = plus(control, average(group.control));
      lookUp = plus(lookUp, average(group.lookUp));
      if (density) score = plus(score, precisions[index].apply(scaled(offset, -1)));
    });

    return {
      control,
      score: density ? score : null,
      logDensity: density?.logDensity ?? null,
      responsibilities: sumOverStarts(responsibilities, targetCount),
      lookUp,
      lookUpLaw: () => componentsOf(groups.map((group) => lookUpGroup(group, point, responsibilities))),
    };
  };
}

function lookUpGroup(group: FieldGroup, point: Vector, responsibilities: Vector): PairGroup {
  const offsets = Matrix.column(point).outerSum(group.means.scale(-1));
  return {
    ...group,
    covariance: group.lookUpCovariance,
    means: group.lookUp.atMeans.plus(group.lookUp.gain.times(offsets)),
    weights: group.members.map((member) => responsibilities[member]),
  };
}
