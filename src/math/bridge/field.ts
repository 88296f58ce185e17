/**
 * The whole model at one time, as a list of pairs. Each is a Gaussian N(μ, V), within which the control, the velocity and
 * the look-up E[end of the leg | X_t = x] are affine in x. Fields, figures and kernels all read this list. A field is
 * the pairs' average, weighted by their responsibilities:
 *
 *     f(x) = Σ_j ρ_j(x) (b_j + A_j (x − μ_j))        for the score ∇log p_t, b_j = 0 and A_j = −V_j⁻¹
 *
 * The control and the look-up are those of `feedback.ts`. In a matched pair they do not depend on the start, once x is
 * known. In an independent one they do, and the start is replaced by its mean given x, z_i + S_i Uᵀ V⁻¹ (x − μ).
 * The velocity is that of the probability flow, the ODE that has the same marginals: σ x + u − ½ κ · score.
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

/** b_j + A (x − μ_j), for the members j of one group. */
export interface Affine {
  /** b, the value at each member's mean. One column per member. */
  readonly atMeans: Matrix;
  /** A, which the members share. */
  readonly gain: Matrix;
}

export const mapAffine = ({ atMeans, gain }: Affine, map: (part: Matrix) => Matrix): Affine => ({
  atMeans: map(atMeans),
  gain: map(gain),
});

/** A group of the marginal, with what each member contributes to the fields. */
export interface FieldGroup extends MarginalGroup {
  /** V⁻¹. It is taken as zero where the cloud is a point. */
  readonly precision: Matrix;
  /** The control is the noise times this. */
  readonly costate: Affine;
  readonly control: Affine;
  /** The drift of the SDE that has these marginals at the stochasticity γ. At 0 it is the velocity. */
  drift(stochasticity: number): Affine;
  /** The mean of the leg's end, given x and the member, and its covariance. Few readers need it, so it is made on demand. */
  lookUp(): Affine & { readonly covariance: Matrix };
}

export interface Field {
  readonly groups: readonly FieldGroup[];
  /** The coefficients in force. */
  readonly interval: Coefficients;
  /** How many endings the present leg has. */
  readonly targetCount: number;
  /** False only at time 0, for a source of points. */
  readonly hasDensity: boolean;
  /** Whether the fields are defined off the source: not at time 0 for samples, where x tells nothing about its start. */
  readonly isDefined: boolean;
  /**
   * Set during the first half of a leg from one point, when the responsibilities are taken from the control law.
   * The marginal's lose digits while the cloud is nearly a point, and the control law's do near a narrow target.
   */
  readonly earlyLaw?: ControlLaw;
}

/** A field of one group of the target: perState · x + perStart · (z − the source's mean) + a column of offsets. */
type StartMap = Pick<LookUp, "perState" | "offsets"> & { readonly perStart: Pick<Matrix, "times"> };

/** A group of the marginal with its costate, which is all that the effort needs. It can be differentiated. */
export interface SteeredGroup extends MarginalGroup {
  readonly feedback: Feedback;
  /** How the mean of the start depends on x. Absent where the fields do not depend on the start, once x is known. */
  readonly startGain?: Matrix;
  readonly costate: Affine;
  /** Averages a field over the starts that could have led to x. */
  affineOf(map: StartMap): Affine;
}

/** `marginal` is that of `pairs` at this instant. */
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

/** `choose` picks the pairs of the present leg. By default it takes all, since far from the cloud any may count. */
export function fieldAt(bridge: Bridge, time: number, choose = (leg: Leg): Pairs => leg.pairs): Field {
  const leg = legAt(bridge, time);
  const split = splitAt(leg.cascade, time);
  const hasDensity = hasDensityAt(bridge, time);
  // At time 0 itself, only the paper's model extends its responsibilities off the point. Elsewhere they are the weights.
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
