import { logNormaliser, posteriorOf } from "../../math/bridge/density.ts";
import type { Field } from "../../math/bridge/field.ts";
import type { MarginalGroup } from "../../math/bridge/marginal.ts";
import { componentsOf } from "../../math/bridge/mixture.ts";
import { Matrix } from "../../math/linalg/matrix.ts";
import { fromPrincipalAxes, principalAxes } from "../../math/linalg/principal-axes.ts";
import { diagonalRows, largest, minus, plus, type Rows, type Vector } from "../../math/linalg/vector.ts";
import type { Frame, Rgb } from "../frame.ts";
import { backdropPalette } from "../ranking.ts";

/** One Gaussian in the plane. With δ = p − centre, its logit is logWeight + δᵀ (slope − ½ curvature δ). Matrices are by columns. */
export interface Term {
  readonly centre: Vector;
  readonly slope: Vector;
  readonly curvature: Vector;
  readonly ending: number;
  readonly colour: Rgb;
  readonly logWeight: number;
}

/** It adds its share of control + controlGain δ to the control, and likewise to the other fields. */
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
/** The peak is sought among this many of the components' means. */
const PEAK_CANDIDATES = 64;

/** A 2 × 2 covariance, widened in any direction in which it is narrower than this. */
export function withLeastVariance(covariance: Rows, least: number): Rows {
  const { angle, along, across } = principalAxes(covariance);
  return fromPrincipalAxes({ angle, along: Math.max(along, least), across: Math.max(across, least) });
}

/** A `Ranking` needs the terms of each ending together. */
const byEnding = (a: Term, b: Term): number => a.ending - b.ending;

/**
 * The density relative to its peak. A Gaussian narrower than a grid cell is widened, or it could fall between points.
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

/** The responsibilities, control, score and velocity. There are none where the field is not defined. */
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
