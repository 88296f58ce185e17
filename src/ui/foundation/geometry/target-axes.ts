/**
 * Axes for the stage that come from the target's covariance. They are in their own module to keep the eigenvalue
 * library out of the initial download.
 */

import { mixtureOf, momentsOf } from "../../../math/bridge/mixture.ts";
import { symmetricSpectrum } from "../../../math/linalg/eigen.ts";
import { dot, norm, type Rows, type Vector } from "../../../math/linalg/vector.ts";
import { orthonormalised } from "../../../math/metrics/separating-plane.ts";
import type { BridgeProblem } from "../../../math/model.ts";
import { pointingForward, travelOf } from "./projection.ts";

/** The target's leading principal axes. Each has the sign that makes its largest entry positive. */
export function principalAxesOf({ target }: BridgeProblem, count = 2): Rows {
  const { covariance } = momentsOf(mixtureOf(target.components));
  return symmetricSpectrum(covariance.toRows()).vectors.toReversed().slice(0, count).map(pointingForward);
}

/**
 * A third axis, orthogonal to the stage's two axes. It follows the cloud's direction of travel, or a principal axis of
 * the target if the stage's plane already nearly contains that direction.
 */
export function thirdAxis(problem: BridgeProblem, axes: Rows): Vector {
  const isNew = (candidate: Vector): boolean =>
    Math.hypot(...axes.map((axis) => dot(axis, candidate))) < 0.9 * norm(candidate);
  const candidates = [travelOf(problem), ...principalAxesOf(problem, 3)];
  return pointingForward(orthonormalised(candidates.find(isNew) ?? candidates[3], axes));
}
