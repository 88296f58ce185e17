/**
 * The whole model at one time, as a list of pairs (start, ending). Each pair is a Gaussian N(μ, V), within which the
 * control, the velocity and the look-up E[end of the leg | X_t = x] are affine in x. Vector fields, metrics and
 * particle kernels are all computed from this list. A vector field is the average over the pairs, weighted by their
 * responsibilities:
 *
 *     f(x) = Σ_j ρ_j(x) (b_j + A_j (x − μ_j))        for the score ∇log p_t, b_j = 0 and A_j = −V_j⁻¹
 *
 * The control and the look-up come from `feedback.ts`. In a matched pair they do not depend on the start, once x is
 * known. In an independent pair they do, so the start is replaced by its conditional mean given x, which is
 * z_i + S_i Uᵀ V⁻¹ (x − μ). The velocity, σ x + u − ½ κ · score, is that of the probability flow, the ODE that has the
 * same marginals.
 *
 * The list costs O(d³) per group of pairs. Paper: Theorem 1 and "Terminal look-up law" in section 4, for one start.
 */

import { Matrix } from "../linalg/matrix.ts";
import { memoised } from "../linalg/memoised.ts";
import { hasDensityAt, type Bridge } from "./bridge.ts";
import { legAt, splitAt, type TimeSplit } from "./cascade.ts";
import { controlLawOf, type ControlLaw } from "./control-law.ts";
import { feedbackOf, lookUpOf, type Feedback, type LookUp } from "./feedback.ts";
import { Instant } from "./instant.ts";
import type { Leg, Pairs, TargetGroup } from "./leg.ts";
import { marginalOf, type MarginalGroup } from "./marginal.ts";
import { noiseTimes } from "./noise.ts";
import { perPair } from "./pairs.ts";
import type { Coefficients } from "./segment.ts";

/** The affine maps x ↦ b_j + A (x − μ_j), one for each member j of a group of Gaussians with means μ_j. */
export interface Affine {
  /** b, the value at each member's mean. One column per member. */
  readonly atMeans: Matrix;
  /** A, the matrix that all members of the group share. */
  readonly gain: Matrix;
}

export const mapAffine = ({ atMeans, gain }: Affine, map: (part: Matrix) => Matrix): Affine => ({
  atMeans: map(atMeans),
  gain: map(gain),
});

/**
 * One group of the marginal's Gaussians, with each Gaussian's affine contribution to the control, drift and look-up.
 */
export interface FieldGroup extends MarginalGroup {
  /** The inverse of the group's covariance. It is set to zero at a time when the cloud has no density. */
  readonly precision: Matrix;
  /** The costate p. The control is the noise κ times p. */
  readonly costate: Affine;
  readonly control: Affine;
  /**
   * The drift of the SDE that has the bridge's marginals when its noise variance is multiplied by `stochasticity`. At 0
   * this is the velocity of the probability flow.
   */
  drift(stochasticity: number): Affine;
  /**
   * For each member, the mean and covariance of a path's position at the end of the leg, given its position x. Few
   * callers need this, so it is computed on demand.
   */
  lookUp(): Affine & { readonly covariance: Matrix };
}

export interface Field {
  readonly groups: readonly FieldGroup[];
  /** The coefficients of the protocol's interval that contains this time. */
  readonly interval: Coefficients;
  /** How many endings the present leg has. */
  readonly targetCount: number;
  /** False only at time 0, for a source of points. */
  readonly hasDensity: boolean;
  /**
   * Whether the fields can be evaluated at an arbitrary point. This is false at time 0 when the source is a set of
   * samples, because a point that is not a sample cannot be assigned to a start.
   */
  readonly isDefined: boolean;
  /**
   * If present, the responsibilities are computed from this control law and not from the marginal. It is present during
   * the first half of a leg that starts from a single point. The marginal's formula loses precision while the cloud is
   * nearly a point, whereas the control law's formula loses precision near a narrow target.
   */
  readonly earlyLaw?: ControlLaw;
}

/**
 * A vector field for one group of target components that is affine in both the position x and the start z:
 * perState · x + perStart · (z − the source's mean) + the component's column of `offsets`.
 */
type StartMap = Pick<LookUp, "perState" | "offsets"> & { readonly perStart: Pick<Matrix, "times"> };

/**
 * A group of the marginal together with its costate, which is all that is needed to compute the control effort. It can
 * be differentiated.
 */
export interface SteeredGroup extends MarginalGroup {
  readonly feedback: Feedback;
  /**
   * The matrix that says how the expected start of a particle changes with its position x. It is absent when the fields
   * do not depend on the start once x is known.
   */
  readonly startGain?: Matrix;
  readonly costate: Affine;
  /** Averages a field over the starts that could have led to x. */
  affineOf(map: StartMap): Affine;
}

/** Adds the costate to each group of `marginal`, which must be the marginal of `pairs` at the given instant. */
export function steeredGroupsOf(
  { leg, split: { after }, conditional }: Instant,
  pairs: Pairs,
  marginal: readonly MarginalGroup[],
): SteeredGroup[] {
  const centred = memoised((means: Matrix) => means.outerSum(leg.sourceMoments.mean.scale(-1)));
  const eOfStarts = memoised((starts: Matrix) => leg.ePerStart.times(starts));
  const FTransposed = after.F.T;
  const steering = memoised((target: TargetGroup) => {
    const feedback = feedbackOf(target, after, FTransposed);
    const costate = {
      perState: feedback.Lambda.scale(-1),
      perStart: { times: (starts: Matrix) => feedback.lambdaPerE.times(eOfStarts(starts)) },
      offsets: feedback.lambda,
    };
    return { feedback, costate };
  });
  return marginal.map(({ covariance, means, weights, weightRow, members, endings }, index) => {
    const group = pairs[index];
    const { feedback, costate } = steering(group.target);
    const usesStart = leg.hasInitialDensity && !group.cross;
    const startGain = usesStart ? covariance.solve(conditional.U.times(group.source.covariance)).T : undefined;
    const affineOf = ({ perState, perStart, offsets }: StartMap): Affine => ({
      atMeans: perState.times(means).plus(perPair(group, perStart.times(centred(group.source.means)), offsets)),
      gain: startGain ? perState.plus(perStart.times(startGain)) : perState,
    });
    const steered = affineOf(costate);
    return { covariance, means, weights, weightRow, members, endings, feedback, startGain, affineOf, costate: steered };
  });
}

export function fieldGroupsOf(leg: Leg, split: TimeSplit, pairs: Pairs): FieldGroup[] {
  const { after, interval, time } = split;
  const instant = new Instant(leg, split);
  const hasDensity = time > leg.start || leg.hasInitialDensity;
  const lookUps = new Map<TargetGroup, LookUp>();

  return steeredGroupsOf(instant, pairs, marginalOf(instant.conditional, pairs)).map((steered, index): FieldGroup => {
    const { covariance, means, weights, members, endings, costate, feedback, startGain } = steered;
    const control = mapAffine(costate, (part) => noiseTimes(interval.kappa, part));
    const { source, target } = pairs[index];

    const precision = hasDensity ? covariance.inverse().symmetrised() : Matrix.zeros(means.rows);
    const drift = (stochasticity: number): Affine => ({
      atMeans: interval.sigma.times(means).plus(control.atMeans),
      gain: control.gain.plusAll([interval.sigma, noiseTimes(interval.kappa, precision)], [1, (1 - stochasticity) / 2]),
    });
    let known: ReturnType<FieldGroup["lookUp"]> | undefined;
    const lookUp: FieldGroup["lookUp"] = () => {
      if (known) return known;
      const map = lookUps.get(target) ?? lookUpOf(leg, target, feedback, after);
      lookUps.set(target, map);
      const S = source.covariance;
      const ofStart = startGain && map.perStart.sandwich(S.minus(startGain.times(instant.conditional.U).times(S)));
      return (known = {
        ...steered.affineOf(map),
        covariance: ofStart ? map.covariance.plus(ofStart) : map.covariance,
      });
    };
    return { covariance, means, weights, members, endings, precision, costate, control, drift, lookUp };
  });
}

/**
 * The bridge's fields at `time`. `choose` selects which pairs of the current leg to include. The default includes all
 * pairs, because far from the cloud even a pair of tiny weight can dominate.
 */
export function fieldAt(bridge: Bridge, time: number, choose = (leg: Leg): Pairs => leg.pairs): Field {
  const leg = legAt(bridge, time);
  const split = splitAt(leg.cascade, time);
  const hasDensity = hasDensityAt(bridge, time);
  // At time 0, only the paper's model defines responsibilities away from the source point. Other models use the
  // mixture's weights there.
  const isEarly = !leg.hasRandomStart && time < leg.end / 2 && (hasDensity || leg === bridge.paperLeg);
  return {
    groups: fieldGroupsOf(leg, split, choose(leg)),
    interval: split.interval,
    targetCount: leg.targetCount,
    hasDensity,
    isDefined: hasDensity || !leg.hasRandomStart,
    earlyLaw: isEarly ? controlLawOf(leg, split) : undefined,
  };
}
