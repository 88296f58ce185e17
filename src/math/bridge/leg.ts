/**
 * Solves one leg: couples its start distribution to its end distribution, and precomputes everything else that does not
 * depend on the time. It costs O(d³) per group of pairs.
 *
 * To make the paths from a start z land in the prescribed distribution, each end y is reweighted by a ratio of
 * densities: the density that the coupling requires, divided by the density that the cascade alone would give. For a
 * pair whose end has the covariance Q given its start, that ratio is again Gaussian in form:
 *
 *     N(y; m_k, Q) / N(y; F z_i + c, R)  ∝  exp(−½ yᵀ D y + eᵀ y)
 *
 * Under the independent coupling Q is Σ_k, and D and e are shared by all starts.
 *
 * Paper: the ratio p^tar(y) / G_T⁽⁺⁾(y | x₀) in section 4, "Construction in five steps".
 */

import type { Matrix } from "../linalg/matrix.ts";
import { memoised } from "../linalg/memoised.ts";
import type { Coupling } from "../model.ts";
import type { Cascade } from "./cascade.ts";
import type { MixtureWithEndings } from "./density.ts";
import { matchedPairs } from "./matched.ts";
import { momentsOf, sizeOf, type Mixture, type Moments, type TiedComponents } from "./mixture.ts";
import { noisedPairs } from "./noised.ts";
import {
  crossOf,
  heaviestPairs,
  independentPairs,
  lawOfEnd,
  NEGLIGIBLE_WEIGHT,
  planOfPairs,
  type CoupledPairs,
  type PairGroup,
} from "./pairs.ts";
import { schrodingerPairs } from "./schrodinger.ts";
import type { Segment } from "./segment.ts";

/**
 * Target components that share one covariance Σ, with the coefficients D and e of their density ratio
 * exp(−½ yᵀ D y + eᵀ y). The header of this file defines the ratio.
 */
export interface TargetGroup extends TiedComponents {
  /**
   * D = Q⁻¹ − R⁻¹, the quadratic term of the density ratio. It has a negative eigenvalue if the required covariance Q
   * of the end is wider in some direction than the cascade's own covariance R.
   */
  readonly D: Matrix;
  /**
   * e = Q⁻¹ m − R⁻¹ (F z + c), the linear term of the density ratio, for a start z at the source's mean. It has one
   * column per component.
   */
  readonly e: Matrix;
  /** Each component's mean minus the mean of the whole target. */
  readonly centredMeans: Matrix;
}

export type Pairs = readonly PairGroup<TargetGroup>[];

/** The result of coupling a leg's source mixture to its target mixture. */
export interface CoupledEnds {
  readonly pairs: readonly CoupledPairs[];
  /**
   * The distributions that the pairs actually have at the leg's start (`departure`) and end (`arrival`). They differ
   * from the requested mixtures when the coupling gives each pair its own start or end Gaussian.
   */
  readonly departure: Mixture;
  readonly arrival: MixtureWithEndings;
}

/** Couples a source to a target. `whole` is the segment (Green function) from the leg's start to its end. */
type Couple = (source: Mixture, target: Mixture, whole: Segment) => CoupledEnds;

const keepingEnds =
  (pairsOf: (...ends: Parameters<Couple>) => readonly CoupledPairs[]): Couple =>
  (source, target, whole) => ({ pairs: pairsOf(source, target, whole), departure: source, arrival: target });

/** A noised source is coupled to the target by the noising itself, whatever coupling the problem names. */
export type LegCoupling = Coupling | "noised";

const COUPLE: Record<LegCoupling, Couple> = {
  independent: keepingEnds(independentPairs),
  matched: keepingEnds(matchedPairs),
  noised(_, target, whole) {
    const pairs = noisedPairs(target, whole);
    return { pairs, departure: lawOfEnd(pairs, "source"), arrival: target };
  },
  schrodinger(...ends) {
    const pairs = schrodingerPairs(...ends);
    return { pairs, departure: lawOfEnd(pairs, "source"), arrival: lawOfEnd(pairs, "target") };
  },
};

/**
 * The solved bridge between two consecutive prescribed mixtures. Within a leg, "source" and "target" mean those two
 * mixtures, either of which may be a waypoint.
 */
export interface Leg extends CoupledEnds {
  /** The times at which the leg starts and ends. */
  readonly start: number;
  readonly end: number;
  /** The Riccati cascade over this leg's time span only. */
  readonly cascade: Cascade;
  readonly coupling: LegCoupling;
  readonly source: Mixture;
  /**
   * The target's groups, with the density ratios (D and e) of the independent coupling. Under other couplings, each
   * group in `pairs` has its own ratios.
   */
  readonly target: readonly TargetGroup[];
  /** M, the number of endings. */
  readonly targetCount: number;
  readonly pairs: Pairs;
  /**
   * The pairs whose weight is not negligible. When the transport plan is nearly deterministic, their number is only
   * about the number of starts plus the number of endings.
   */
  readonly significantPairs: Pairs;
  /** The mean and covariance of the cloud at the leg's start (`departure`) and at its end (`arrival`). */
  readonly sourceMoments: Moments;
  readonly targetMoments: Moments;
  /** Cov(end, start) over all pairs. Absent if it is zero. */
  readonly cross?: Matrix;
  /**
   * ∂e/∂z = −R⁻¹ F: how the linear term e of the density ratio changes with the start z. It is the same for every
   * component.
   */
  readonly ePerStart: Matrix;
  /** Whether particles can start in different places: true unless the source is a point. */
  readonly hasRandomStart: boolean;
  /**
   * Whether the cloud has a density at the leg's start. It has one if the source is a mixture or noised, but not if the
   * source is a point or samples.
   */
  readonly hasInitialDensity: boolean;
}

export const startsFromSamples = (leg: Leg): boolean => leg.hasRandomStart && !leg.hasInitialDensity;

export type LegSetting = Pick<Leg, "cascade" | "coupling" | "source" | "hasRandomStart" | "hasInitialDensity">;

export function solveLeg(setting: LegSetting, ends: Mixture): Leg {
  // If all paths start at one point, every coupling is the same as the independent one.
  const coupling = setting.hasRandomStart ? setting.coupling : "independent";
  return legOf({ ...setting, coupling }, ends, COUPLE[coupling](setting.source, ends, setting.cascade.suffixes[0]));
}

/** Builds a leg from the pairs that a coupling has produced, whichever coupling that was. */
export function legOf(setting: LegSetting, ends: Mixture, coupled: CoupledEnds): Leg {
  const { cascade, coupling, source, hasRandomStart, hasInitialDensity } = setting;
  const { departure, arrival } = coupled;
  const [sourceMoments, targetMoments] = [departure, arrival].map(momentsOf);
  const whole = cascade.suffixes[0];
  const wholePrecision = whole.R.inverse().symmetrised();
  // −R⁻¹ (F z + c), for z at the source's mean.
  const freeEnd = wholePrecision.times(whole.F.times(sourceMoments.mean).plus(whole.c)).scale(-1);
  const withRatio = ({ covariance, means, weights, members }: TiedComponents, precision: Matrix): TargetGroup => ({
    covariance,
    means,
    weights,
    members,
    D: precision.minus(wholePrecision),
    e: precision.times(means).outerSum(freeEnd),
    centredMeans: means.outerSum(targetMoments.mean.scale(-1)),
  });
  const withOwnRatio = memoised((group: TiedComponents) => withRatio(group, group.covariance.inverse().symmetrised()));
  const target = ends.map(withOwnRatio);
  const pairs = coupled.pairs.map((group) => ({
    ...group,
    target: group.endPrecision ? withRatio(group.target, group.endPrecision) : withOwnRatio(group.target),
  }));
  const isIndependent = coupling === "independent";
  const significantPairs = isIndependent ? pairs : heaviestPairs(pairs, NEGLIGIBLE_WEIGHT);
  return {
    start: cascade.breaks[0],
    end: cascade.breaks[cascade.breaks.length - 1],
    cascade,
    coupling,
    source,
    target,
    departure,
    arrival,
    targetCount: sizeOf(target),
    pairs,
    significantPairs,
    sourceMoments,
    targetMoments,
    cross: isIndependent ? undefined : crossOf(significantPairs, sourceMoments.mean, targetMoments.mean),
    ePerStart: wholePrecision.times(whole.F).scale(-1),
    hasRandomStart,
    hasInitialDensity,
  };
}

/** The transport plan Π: the weight of each pair, with one row per start and one column per ending. */
export const planOf = ({ source, targetCount, pairs }: Leg): number[][] =>
  planOfPairs(pairs, sizeOf(source), targetCount);
