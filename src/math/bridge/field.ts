import { Matrix } from "../linalg/matrix.ts";
import { plus, scaled, zeros, type Vector } from "../linalg/vector.ts";
import type { Component } from "../model.ts";
import { hasDensityAt, type Bridge, type TargetFamily } from "./bridge.ts";
import { steeringAt, steeringShares, type Steering } from "./control-law.ts";
import { posteriorOf, sharesByTarget } from "./density.ts";
import { lambdaPerStart, lookUpOf } from "./feedback.ts";
import { marginalOf, type PairFamily } from "./marginal.ts";
import { componentsOf } from "./mixture.ts";

/** A quantity that is affine within a component of the marginal: atMeans[:, j] + gain · (x − mean_j). */
export interface Affine {
  readonly atMeans: Matrix;
  readonly gain: Matrix;
}

/** A family of the marginal, with what each member contributes to the fields. */
export interface FieldFamily extends PairFamily<TargetFamily> {
  readonly control: Affine;
  readonly lookUp: Affine;
  /** The covariance of X_T given x and the member. */
  readonly lookUpCovariance: Matrix;
}

export interface Field {
  readonly families: readonly FieldFamily[];
  readonly targetCount: number;
  /** False only at time 0, for a source of points. */
  readonly hasDensity: boolean;
  /**
   * The source of the responsibilities early on a bridge from one point. The marginal's own shares lose digits while
   * it is nearly a point, as the steering's do later, near a sharp target.
   */
  readonly earlySteering?: Steering;
}

/** Every field at one time. For a spread source they are averaged over the starts that could have led to x. */
export function fieldOf(bridge: Bridge, steering: Steering): Field {
  const { cut, pinned } = steering;
  const families = marginalOf(pinned, bridge.source, bridge.target).map((pair): FieldFamily => {
    const feedback = steering.families[bridge.target.indexOf(pair.target)];
    const lookUp = lookUpOf(bridge, pair.target, feedback, cut.after);
    const starts = pair.source.means.plusEach(bridge.sourceMoments.mean.scale(-1));
    const S = pair.source.covariance;
    const startGain = bridge.smoothStart ? pair.covariance.solve(pinned.U.times(S)).T : S;
    const affine = (perState: Matrix, perStart: Matrix, offsets: Matrix, factor = 1): Affine => ({
      atMeans: perState.times(pair.means).plus(perStart.times(starts).plusEach(offsets)).scale(factor),
      gain: perState.plus(perStart.times(startGain)).scale(factor),
    });
    const kappa = cut.interval.kappa.value;
    const startCovariance = S.minus(startGain.times(pinned.U).times(S));
    return {
      ...pair,
      control: affine(feedback.Lambda.scale(-1), lambdaPerStart(bridge, feedback, cut.after), feedback.lambda, kappa),
      lookUp: affine(lookUp.perState, lookUp.perStart, lookUp.offsets),
      lookUpCovariance: lookUp.covariance.plus(lookUp.perStart.sandwich(startCovariance)),
    };
  });
  return {
    families,
    targetCount: bridge.targetCount,
    hasDensity: hasDensityAt(bridge, cut.time),
    earlySteering: !bridge.spread && cut.time < bridge.horizon / 2 ? steering : undefined,
  };
}

export const fieldAt = (bridge: Bridge, time: number): Field => fieldOf(bridge, steeringAt(bridge, time));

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
export const isDefined = (field: Field): boolean => field.hasDensity || field.earlySteering !== undefined;

/** Prepares a defined field for many points. */
export function evaluatorOf(field: Field): (point: Vector) => PointValues {
  const { families, targetCount, hasDensity, earlySteering } = field;
  const posterior = hasDensity ? posteriorOf(families) : undefined;
  const precisions = hasDensity ? families.map(({ covariance }) => covariance.inverse()) : [];

  return (point) => {
    const density = posterior?.(point);
    const shares = earlySteering ? steeringShares(earlySteering, point) : (density?.shares ?? []);
    let [control, score, lookUp] = [zeros(point.length), zeros(point.length), zeros(point.length)];

    families.forEach((family, index) => {
      const weights = family.members.map((member) => shares[member]);
      const offset = Matrix.column(point).plusEach(family.means.scale(-1)).apply(weights);
      const average = ({ atMeans, gain }: Affine): number[] => plus(atMeans.apply(weights), gain.apply(offset));
      control = plus(control, average(family.control));
      lookUp = plus(lookUp, average(family.lookUp));
      if (density) score = plus(score, precisions[index].apply(scaled(offset, -1)));
    });

    return {
      control,
      score: density ? score : null,
      logDensity: density?.logDensity ?? null,
      responsibilities: sharesByTarget(shares, targetCount),
      lookUp,
      lookUpLaw: () => componentsOf(families.map((family) => lookUpFamily(family, point, shares))),
    };
  };
}

function lookUpFamily(family: FieldFamily, point: Vector, shares: Vector): PairFamily {
  const offsets = Matrix.column(point).plusEach(family.means.scale(-1));
  return {
    ...family,
    covariance: family.lookUpCovariance,
    means: family.lookUp.atMeans.plus(family.lookUp.gain.times(offsets)),
    weights: family.members.map((member) => shares[member]),
  };
}
