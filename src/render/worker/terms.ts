import { logNormaliser, posteriorOf } from "../../math/bridge/density.ts";
import type { Field } from "../../math/bridge/field.ts";
import { componentsOf } from "../../math/bridge/mixture.ts";
import { Matrix } from "../../math/linalg/matrix.ts";
import { fromPrincipalAxes, principalAxes } from "../../math/linalg/principal-axes.ts";
import { diagonalRows, largest, minus, plus, type Rows, type Vector } from "../../math/linalg/vector.ts";
import type { Frame, Rgb } from "../frame.ts";
import { backdropPalette } from "../ranking.ts";

/**
 * One Gaussian's part in the fields of the plane. `Term` in `structs.wgsl` has the formulas. Matrices are by columns.
 */
export interface Term {
  readonly centre: Vector;
  readonly slope: Vector;
  readonly curvature: Vector;
  readonly ending: number;
  readonly colour: Rgb;
  readonly logWeight: number;
  readonly control: Vector;
  readonly score: Vector;
  readonly controlGain: Vector;
  readonly scoreGain: Vector;
  readonly velocity: Vector;
  readonly velocityGain: Vector;
}

const ZERO = [0, 0];
const NO_GAIN = [0, 0, 0, 0];
const NO_FIELDS = {
  slope: ZERO,
  control: ZERO,
  score: ZERO,
  controlGain: NO_GAIN,
  scoreGain: NO_GAIN,
  velocity: ZERO,
  velocityGain: NO_GAIN,
};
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
export function densityTerms({ groups }: Field, frame: Frame, cell: number): Term[] {
  const [{ viewport }, palette] = [frame, backdropPalette(frame)];
  const toCells = Matrix.fromRows(diagonalRows(viewport.scale.map((scale) => scale / cell)));
  const widened = groups.map((group) => {
    const inCells = withLeastVariance(toCells.sandwich(group.covariance).toRows(), 0.25);
    return { ...group, covariance: toCells.inverse().sandwich(Matrix.fromRows(inCells)) };
  });
  const posterior = posteriorOf(widened);
  const possible = componentsOf(widened).filter(({ weight }) => weight > 0);
  const stride = Math.ceil(possible.length / PEAK_CANDIDATES);
  const peak = largest(possible.filter((_, i) => i % stride === 0).map(({ mean }) => posterior(mean).logDensity));

  return widened
    .flatMap(({ covariance, means, weights, endings }) => {
      const [curvature, logScale] = [covariance.inverse().toList(), logNormaliser(covariance) - peak];
      return endings.map((ending, column) => ({
        ...NO_FIELDS,
        centre: minus(means.columnAt(column), viewport.centre),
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
export function fieldTerms(field: Field, { viewport, palette }: Frame): Term[] {
  if (!field.isDefined) return [];
  const { groups, hasDensity, earlyLaw } = field;
  return groups
    .flatMap(({ covariance, means, weights, endings, precision, control, velocity }, index) => {
      const early = earlyLaw?.groups[index];
      const peak = early || !hasDensity ? 0 : logNormaliser(covariance);
      const shared = {
        curvature: (early?.Lambda ?? precision).toList(),
        controlGain: control.gain.T.toList(),
        scoreGain: precision.scale(-1).toList(),
        velocityGain: hasDensity ? velocity.gain.T.toList() : NO_GAIN,
      };
      return endings.map((ending, column): Term => {
        const centre = earlyLaw?.centre.toList() ?? means.columnAt(column);
        const offset = minus(centre, means.columnAt(column));
        return {
          ...shared,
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
