/**
 * Solves one leg: couples its two ends, and prepares all else that does not depend on the time. O(d³) per group of pairs.
 *
 * To land on the leg's end, a path from z must have its end y reweighted by the density that the coupling asks for, over
 * the density that the cascade alone gives it. For a pair whose end has the covariance Q given its start, that ratio is
 * again Gaussian in form:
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
import type { Leading } from "./density.ts";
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

/** Components of a leg's end that have one covariance Σ, and the ratio above for each. */
export interface TargetGroup extends TiedComponents {
  /** D = Q⁻¹ − R⁻¹. It is indefinite if Q is wider than R in some direction. */
  readonly D: Matrix;
  /** e = Q⁻¹ m − R⁻¹ (F z + c), one column per member, for a start z at the source's mean. */
  readonly e: Matrix;
  /** Each member's mean, less the mean of the whole target. */
  readonly centredMeans: Matrix;
}

export type Pairs = readonly PairGroup<TargetGroup>[];

/** What a coupling makes of the two mixtures that a leg is asked to join. */
export interface CoupledEnds {
  readonly pairs: readonly CoupledPairs[];
  /** The laws that the pairs have at the leg's start and end. They differ from those asked for if pairs have their own ends. */
  readonly departure: Mixture;
  readonly arrival: Leading;
}

/** `whole` is the segment across the leg. */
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

/** Within a leg, "source" and "target" are the two mixtures that it is asked to join. */
export interface Leg extends CoupledEnds {
  /** The times at which it starts and ends. */
  readonly start: number;
  readonly end: number;
  /** Over this leg alone. */
  readonly cascade: Cascade;
  readonly coupling: LegCoupling;
  readonly source: Mixture;
  /** With the ratios of the independent coupling. Each matched pair has its own. */
  readonly target: readonly TargetGroup[];
  /** M, the number of endings. */
  readonly targetCount: number;
  readonly pairs: Pairs;
  /** Those that carry weight. A sharp plan has only about as many as there are starts and endings together. */
  readonly carrying: Pairs;
  /** Those of the departure and of the arrival. */
  readonly sourceMoments: Moments;
  readonly targetMoments: Moments;
  /** Cov(end, start) over all pairs. Absent if it is zero. */
  readonly cross?: Matrix;
  /** ∂e/∂z = −R⁻¹ F, which is the same for every component. */
  readonly ePerStart: Matrix;
  /** Whether particles can start in different places: true unless the source is a point. */
  readonly hasRandomStart: boolean;
  /** Whether the marginal has a density at the start: true only if the source is a mixture. */
  readonly hasInitialDensity: boolean;
}

export const startsFromSamples = (leg: Leg): boolean => leg.hasRandomStart && !leg.hasInitialDensity;

export type LegSetting = Pick<Leg, "cascade" | "coupling" | "source" | "hasRandomStart" | "hasInitialDensity">;

export function solveLeg(setting: LegSetting, ends: Mixture): Leg {
  // From one point there is nothing to match.
  const coupling = setting.hasRandomStart ? setting.coupling : "independent";
  return legOf({ ...setting, coupling }, ends, COUPLE[coupling](setting.source, ends, setting.cascade.suffixes[0]));
}

/** Prepares a leg from pairs that any coupling has made. */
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
  const carrying = isIndependent ? pairs : heaviestPairs(pairs, NEGLIGIBLE_WEIGHT);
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
    carrying,
    sourceMoments,
    targetMoments,
    cross: isIndependent ? undefined : crossOf(carrying, sourceMoments.mean, targetMoments.mean),
    ePerStart: wholePrecision.times(whole.F).scale(-1),
    hasRandomStart,
    hasInitialDensity,
  };
}

/** Π, with one row per start and one column per ending. */
export const planOf = ({ source, targetCount, pairs }: Leg): number[][] =>
  planOfPairs(pairs, sizeOf(source), targetCount);
