import { mixtureOf, momentsOf } from "../../math/bridge/mixture.ts";
import { symmetricSpectrum } from "../../math/linalg/eigen.ts";
import type { Matrix } from "../../math/linalg/matrix.ts";
import { dot, largest, scaled, unitVector, type Rows, type Vector } from "../../math/linalg/vector.ts";
import { dimensionOf, type BridgeProblem } from "../../math/model.ts";
import { isTimePlot } from "../../render/frame.ts";
import { coordinateName } from "../text/format.ts";

const targetCovariance = ({ target }: BridgeProblem): Matrix => momentsOf(mixtureOf(target.components)).covariance;

/** Of the coordinates that no axis shows yet, the one in which the target is widest. */
function widestOther(problem: BridgeProblem, axes: Rows): Vector {
  const variances = targetCovariance(problem)
    .diagonal()
    .map((variance, i) => (axes.some((axis) => axis[i] !== 0) ? -1 : variance));
  return unitVector(
    variances.length,
    variances.findIndex((variance) => variance >= largest(variances) * (1 - 1e-9)),
  );
}

/** Above two dimensions, the first coordinate against the one where the endings differ most. */
export function defaultAxes(problem: BridgeProblem): Rows {
  const first = unitVector(dimensionOf(problem), 0);
  return first.length === 1 ? [[0], [1]] : [first, widestOther(problem, [first])];
}

/** The target's top principal components, each pointing along its largest coordinate. */
export function principalAxesOf(problem: BridgeProblem, count = 2): Rows {
  const top = symmetricSpectrum(targetCovariance(problem).toRows()).vectors.toReversed().slice(0, count);
  return top.map((axis) => scaled(axis, Math.sign(axis.reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a)))));
}

/** The coordinate that an axis shows, or −1 if it shows a blend. */
export const coordinateOf = (axis: Vector): number =>
  axis.filter((entry) => entry !== 0).length === 1 ? axis.indexOf(1) : -1;

/** A third axis at right angles to the stage's two. */
export function thirdAxis(problem: BridgeProblem, axes: Rows): Vector {
  if (axes.every((axis) => coordinateOf(axis) >= 0)) return widestOther(problem, axes);
  const overlap = (candidate: Vector): number => Math.hypot(...axes.map((axis) => dot(axis, candidate)));
  return principalAxesOf(problem, 3).reduce((best, candidate) =>
    overlap(candidate) < overlap(best) ? candidate : best,
  );
}

export function axisNames(axes: Rows): string[] {
  if (isTimePlot(axes)) return ["t", "x"];
  return axes.map((axis, i) =>
    coordinateOf(axis) >= 0 ? coordinateName(coordinateOf(axis), axis.length) : `PC${i + 1}`,
  );
}
