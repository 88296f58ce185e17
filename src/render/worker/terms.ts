import { logPeak, posteriorOf } from "../../math/bridge/density.ts";
import { isDefined, type Field } from "../../math/bridge/field.ts";
import { componentsOf } from "../../math/bridge/mixture.ts";
import { Matrix } from "../../math/linalg/matrix.ts";
import { fromPrincipalAxes, principalAxes } from "../../math/linalg/principal-axes.ts";
import { diagonalRows, largest, minus, plus, type Vector } from "../../math/linalg/vector.ts";
import type { Frame, Rgb } from "../frame.ts";

/** The `Term` of `structs.wgsl`, which explains it. Matrices are by columns. */
export interface Term {
  readonly centre: Vector;
  readonly slope: Vector;
  readonly curvature: Vector;
  readonly colour: Rgb;
  readonly level: number;
  readonly control: Vector;
  readonly score: Vector;
  readonly controlGain: Vector;
  readonly scoreGain: Vector;
}

const ZERO = [0, 0];
const NO_GAIN = [0, 0, 0, 0];
const NO_FIELDS = { slope: ZERO, control: ZERO, score: ZERO, controlGain: NO_GAIN, scoreGain: NO_GAIN };
/** The peak is sought among this many of the components' means. */
const PEAK_CANDIDATES = 64;

/** The density relative to its peak. A Gaussian narrower than a grid cell is widened, or it could fall between points. */
export function densityTerms({ families, targetCount }: Field, { view, palette }: Frame, cell: number): Term[] {
  const toCells = Matrix.fromRows(diagonalRows(view.scale.map((scale) => scale / cell)));
  const widened = families.map((family) => {
    const { angle, along, across } = principalAxes(toCells.sandwich(family.covariance).toRows());
    const inCells = fromPrincipalAxes({ angle, along: Math.max(along, 0.25), across: Math.max(across, 0.25) });
    return { ...family, covariance: toCells.inverse().sandwich(Matrix.fromRows(inCells)) };
  });
  const posterior = posteriorOf(widened);
  const possible = componentsOf(widened).filter(({ weight }) => weight > 0);
  const stride = Math.ceil(possible.length / PEAK_CANDIDATES);
  const peak = largest(possible.filter((_, i) => i % stride === 0).map(({ mean }) => posterior(mean).logDensity));

  return widened
    .flatMap(({ covariance, means, weights, members }) => {
      const [curvature, level] = [covariance.inverse().toList(), logPeak(covariance) - peak];
      return members.map((member, column) => ({
        ...NO_FIELDS,
        centre: minus(means.columnAt(column), view.centre),
        curvature,
        colour: palette.components[member % targetCount],
        level: level + Math.log(weights[column]),
      }));
    })
    .filter(({ level }) => level > -Infinity);
}

/** The responsibilities, control and score. There are none where the field is not defined. */
export function fieldTerms(field: Field, { view, palette }: Frame): Term[] {
  if (!isDefined(field)) return [];
  const { families, targetCount, hasDensity, earlySteering } = field;
  return families
    .flatMap(({ covariance, means, weights, members, control }, index) => {
      const precision = hasDensity ? covariance.inverse() : Matrix.zeros(2);
      const early = earlySteering?.families[index];
      const peak = early ? 0 : logPeak(covariance);
      const shared = {
        curvature: (early?.Lambda ?? precision).toList(),
        controlGain: control.gain.T.toList(),
        scoreGain: precision.scale(-1).toList(),
      };
      return members.map((member, column): Term => {
        const centre = earlySteering?.centre.toList() ?? means.columnAt(column);
        const offset = minus(centre, means.columnAt(column));
        return {
          ...shared,
          centre: minus(centre, view.centre),
          slope: early?.pulls.columnAt(column) ?? ZERO,
          colour: palette.components[member % targetCount],
          level: early?.levels[column] ?? peak + Math.log(weights[column]),
          control: plus(control.atMeans.columnAt(column), control.gain.apply(offset)),
          score: minus(ZERO, precision.apply(offset)),
        };
      });
    })
    .filter(({ level }) => level > -Infinity);
}
