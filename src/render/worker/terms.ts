import { logNormaliser, posteriorOf } from "../../math/bridge/density.ts";
import type { Field } from "../../math/bridge/field.ts";
import type { MarginalGroup } from "../../math/bridge/marginal.ts";
import { componentsOf } from "../../math/bridge/mixture.ts";
import { Matrix } from "../../math/linalg/matrix.ts";
import { fromPrincipalAxes, principalAxes } from "../../math/linalg/principal-axes.ts";
import { diagonalRows, largest, minus, plus, type Rows, type Vector } from "../../math/linalg/vector.ts";
import type { Frame, Rgb } from "../frame.ts";
import { backdropPalette } from "../ranking.ts";

/**
 * One Gaussian in the plane. At a point p, with δ = p − centre, its logit is logWeight + δᵀ (slope − ½ curvature δ).
 * Matrices are stored column by column.
 */
export interface Term {
  readonly centre: Vector;
  readonly slope: Vector;
  readonly curvature: Vector;
  readonly ending: number;
  readonly colour: Rgb;
  readonly logWeight: number;
}

/**
 * A term that also contributes to the fields. At the offset δ from its centre, it adds its responsibility times
 * (control + controlGain δ) to the control, and likewise for the score and the velocity.
 */
export interface FieldTerm extends Term {
  readonly control: Vector;
  readonly score: Vector;
  readonly controlGain: Vector;
  readonly scoreGain: Vector;
  readonly velocity: Vector;
  readonly velocityGain: Vector;
}

const ZERO = [0, 0];
const NO_GAIN = [0, 0, 0, 0];
/** The density's peak is estimated by evaluating it at the means of at most this many components. */
const PEAK_CANDIDATES = 64;

/** Widens a 2 × 2 covariance so that its variance is at least `least` in every direction. */
export function withLeastVariance(covariance: Rows, least: number): Rows {
  const { angle, along, across } = principalAxes(covariance);
  return fromPrincipalAxes({ angle, along: Math.max(along, least), across: Math.max(across, least) });
}

/** Sorts terms by ending, because a `Ranking` needs all terms of one ending to be consecutive. */
const byEnding = (a: Term, b: Term): number => a.ending - b.ending;

/**
 * The terms whose sum is the density, relative to its peak. A Gaussian narrower than a grid cell is widened, because it
 * could otherwise fall between the grid points and vanish.
 */
export function densityTerms(groups: readonly MarginalGroup[], frame: Frame, cell: number): Term[] {
  const { viewport } = frame;
  const palette = backdropPalette(frame);
  const toCells = Matrix.fromRows(diagonalRows(viewport.scale.map((scale) => scale / cell)));
  const fromCells = toCells.inverse();
  const widened = groups.map(({ covariance, means, weights, members, endings }) => {
    const inCells = withLeastVariance(toCells.sandwich(covariance).toRows(), 0.25);
    return { covariance: fromCells.sandwich(Matrix.fromRows(inCells)), means, weights, members, endings };
  });
  const posterior = posteriorOf(widened);
  const possible = componentsOf(widened).filter(({ weight }) => weight > 0);
  const stride = Math.ceil(possible.length / PEAK_CANDIDATES);
  const peak = largest(possible.filter((_, i) => i % stride === 0).map(({ mean }) => posterior(mean).logDensity));

  return widened
    .flatMap(({ covariance, means, weights, endings }) => {
      const curvature = covariance.inverse().toList();
      const logScale = logNormaliser(covariance) - peak;
      return endings.map((ending, column) => ({
        centre: minus(means.columnAt(column), viewport.centre),
        slope: ZERO,
        curvature,
        ending,
        colour: palette.components[ending],
        logWeight: logScale + Math.log(weights[column]),
      }));
    })
    .filter(({ logWeight }) => logWeight > -Infinity)
    .sort(byEnding);
}

/**
 * The terms that give the responsibilities, the control, the score and the velocity. The list is empty at a time when
 * the field is not defined.
 */
export function fieldTerms(field: Field, { viewport, palette }: Frame): FieldTerm[] {
  if (!field.isDefined) return [];
  const { groups, hasDensity, earlyLaw } = field;
  return groups
    .flatMap(({ covariance, means, weights, endings, precision, control, drift }, index) => {
      const velocity = drift(0);
      const early = earlyLaw?.groups[index];
      const peak = early || !hasDensity ? 0 : logNormaliser(covariance);
      const curvature = (early?.Lambda ?? precision).toList();
      const controlGain = control.gain.T.toList();
      const scoreGain = precision.scale(-1).toList();
      const velocityGain = hasDensity ? velocity.gain.T.toList() : NO_GAIN;
      return endings.map((ending, column): FieldTerm => {
        const centre = earlyLaw?.centre.toList() ?? means.columnAt(column);
        const offset = minus(centre, means.columnAt(column));
        return {
          curvature,
          controlGain,
          scoreGain,
          velocityGain,
          centre: minus(centre, viewport.centre),
          slope: early?.feedForward.columnAt(column) ?? ZERO,
          ending,
          colour: palette.components[ending],
          logWeight: early?.logWeights[column] ?? peak + Math.log(weights[column]),
          control: plus(control.atMeans.columnAt(column), control.gain.apply(offset)),
          score: minus(ZERO, precision.apply(offset)),
          velocity: hasDensity ? plus(velocity.atMeans.columnAt(column), velocity.gain.apply(offset)) : ZERO,
        };
      });
    })
    .filter(({ logWeight }) => logWeight > -Infinity)
    .sort(byEnding);
}
