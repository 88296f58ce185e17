/** Directions from the target's covariance. They need a library for eigenvalues, so the first picture does without them. */

import { mixtureOf, momentsOf } from "../../../math/bridge/mixture.ts";
import { symmetricSpectrum } from "../../../math/linalg/eigen.ts";
import { dot, norm, type Rows, type Vector } from "../../../math/linalg/vector.ts";
import { unitApartFrom } from "../../../math/metrics/separating-plane.ts";
import type { BridgeProblem } from "../../../math/model.ts";
import { pointingForward, travelOf } from "./projection.ts";

/** The target's top principal components, each pointing along its largest coordinate. */
export function principalAxesOf({ target }: BridgeProblem, count = 2): Rows {
  const { covariance } = momentsOf(mixtureOf(target.components));
  return symmetricSpectrum(covariance.toRows()).vectors.toReversed().slice(0, count).map(pointingForward);
}

/** A third axis at right angles to the stage's two: the way that the cloud travels, or else a wide one of the target. */
export function thirdAxis(problem: BridgeProblem, axes: Rows): Vector {
  const isNew = (candidate: Vector): boolean =>
    Math.hypot(...axes.map((axis) => dot(axis, candidate))) < 0.9 * norm(candidate);
  const candidates = [travelOf(problem), ...principalAxesOf(problem, 3)];
  return pointingForward(unitApartFrom(candidates.find(isNew) ?? candidates[3], axes));
}
