import {
  dot,
  minus,
  norm,
  range,
  scaled,
  unitVector,
  weightedSum,
  type Rows,
  type Vector,
} from "../../../math/linalg/vector.ts";
import { separatingDirections, orthonormalised } from "../../../math/metrics/separating-plane.ts";
import { atomsOf, dimensionOf, type BridgeProblem, type Component } from "../../../math/model.ts";
import {
  axesOf,
  EMPTY_OBJECTIVE,
  inPlane,
  type AimedProblem,
  type CoordinatePlane,
  type Objective,
} from "../../../math/objective.ts";
import { hasMomentum } from "../../../problem/momentum.ts";
import { isTimePlot } from "../../../render/frame.ts";
import { coordinateName } from "../text/format.ts";

export const meanOf = (components: readonly Component[]): Vector =>
  weightedSum(
    components.map(({ mean }) => mean),
    components.map(({ weight }) => weight),
  );

/** The vector from the source's mean to the target's mean. */
export const travelOf = (problem: BridgeProblem): Vector =>
  minus(meanOf(problem.target.components), meanOf(atomsOf(problem)));

/** Flips the axis if necessary, so that its entry of largest magnitude is positive. */
export const pointingForward = (axis: Vector): number[] =>
  scaled(axis, Math.sign(axis.reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a)))).map((entry) => entry + 0);

/**
 * The plane that the stage shows by default. A problem with a corridor or obstacles shows their plane, and a problem
 * with momentum shows the positions. Otherwise, above two dimensions, it is the plane that best separates the endings.
 * If the endings lie on a line, or there is only one, the horizontal axis is the cloud's direction of travel.
 */
export function defaultAxes(problem: BridgeProblem & Partial<Pick<AimedProblem, "objective">>): Rows {
  const { objective = EMPTY_OBJECTIVE } = problem;
  if (usesPlane(objective) || hasMomentum(problem)) return axesOf(objective.plane, dimensionOf(problem));
  const axes = knownAxes.get(problem) ?? bestAxes(problem);
  knownAxes.set(problem, axes);
  return axes;
}

export const usesPlane = ({ corridor, obstacles }: Objective): boolean =>
  corridor !== undefined || obstacles.length > 0;

/** Expresses the stage's axes in the two coordinates of `plane`. Returns undefined if the stage shows another plane. */
export function axesWithin(plane: CoordinatePlane, axes: Rows): Rows | undefined {
  const within = axes.map((axis) => inPlane(plane, axis));
  return within.every((axis) => norm(axis) > 1 - 1e-9) ? within : undefined;
}

const knownAxes = new WeakMap<BridgeProblem, Rows>();

function bestAxes(problem: BridgeProblem): Rows {
  const dimension = dimensionOf(problem);
  const coordinates = range(dimension).map((i) => unitVector(dimension, i));
  if (dimension <= 2) return dimension === 1 ? [[0], [1]] : coordinates;
  const separating = separatingDirections(problem.target.components);
  const axes = [...separating];
  for (const candidate of [travelOf(problem), ...coordinates]) {
    const isNew = Math.hypot(...axes.map((axis) => dot(axis, candidate))) < 0.99 * norm(candidate);
    if (axes.length < 2 && isNew) axes.push(orthonormalised(candidate, axes));
  }
  return (separating.length === 1 ? axes.reverse() : axes).map(pointingForward);
}

/** The index of the coordinate that an axis shows, or −1 if the axis is a combination of coordinates. */
export const coordinateOf = (axis: Vector): number =>
  axis.filter((entry) => entry !== 0).length === 1 ? axis.indexOf(1) : -1;

/** The labels of the stage's two axes. `names` are the problem's names for its coordinates, if it has any. */
export function axisNames(axes: Rows, names?: readonly string[], time = "t"): string[] {
  if (isTimePlot(axes)) return [time, coordinateName(0, 1, names)];
  return axes.map((axis, i) =>
    coordinateOf(axis) >= 0 ? coordinateName(coordinateOf(axis), axis.length, names) : `mix ${i + 1}`,
  );
}

/** Like `axisNames`, but an axis that combines coordinates is written as a formula of its three largest terms. */
export function axisFormulas(axes: Rows, names?: readonly string[], time?: string): string[] {
  return axisNames(axes, names, time).map((name, which) => {
    const axis = axes[which];
    if (isTimePlot(axes) || coordinateOf(axis) >= 0) return name;
    const order = range(axis.length)
      .filter((i) => Math.abs(axis[i]) >= 0.005)
      .sort((i, j) => Math.abs(axis[j]) - Math.abs(axis[i]));
    const terms = order
      .slice(0, 3)
      .map(
        (i) => `${axis[i] < 0 ? "−" : "+"} ${Math.abs(axis[i]).toFixed(2)} ${coordinateName(i, axis.length, names)}`,
      );
    return [...terms, ...(order.length > 3 ? ["+ …"] : [])].join(" ").replace(/^\+ /, "");
  });
}
