/**
 * The paper's two parameter groups: the guide points' offsets ζ, and the stiffness θ across the corridor. Let b_j be
 * the corridor's midline at the midpoint of interval j, and Θ_j = [tangent, normal n̂_j] its frame there. Then
 *
 *     ν_j = b_j + ζ_j n̂_j        β_j = Θ_j diag(along, min + (max − min) sigmoid(θ_j)) Θ_jᵀ
 *
 * Outside the plane of the corridor, ν and β stay as they are.
 *
 * Paper: appendix B.2, which writes ρ_k for our ζ_j and c_k for our θ_j.
 */

import { Matrix } from "../../linalg/matrix.ts";
import { innerProduct } from "../../linalg/sums.ts";
import { scaledIdentityRows, zeros } from "../../linalg/vector.ts";
import { midpointsOf, type Protocol } from "../../model.ts";
import { midlineAt, movedInPlane, withBlockInPlane, type CoordinatePlane, type Corridor } from "../../objective.ts";
import type { LearningSettings } from "../settings.ts";
import { anchored, between, eachInterval, placeBetween, type ParameterGroup } from "./group.ts";
import { guidePenalty } from "./penalties.ts";

/** The paper's starting value c⁰, which gives a stiffness of 15 when the bounds are 2 and 60. */
const PAPER_START = Math.log(13 / 45);

export function paperGroups(
  { breaks, intervals }: Protocol,
  corridor: Corridor,
  plane: CoordinatePlane,
  settings: LearningSettings,
): ParameterGroup[] {
  const { alongStiffness, minStiffness, maxStiffness } = settings;
  const frames = midpointsOf(breaks).map((time, k) => {
    const { nu, beta } = intervals[k];
    const { position, normal } = midlineAt(corridor, time);
    const [tangent, across] = [[normal[1], -normal[0]], normal].map((direction) =>
      Matrix.column(movedInPlane(plane, zeros(nu.length), direction)),
    );
    const outside = Matrix.fromRows(withBlockInPlane(plane, beta, scaledIdentityRows(2, 0)));
    const fixed = outside.plus(tangent.times(tangent.T), alongStiffness);
    return {
      position: Matrix.column(movedInPlane(plane, nu, position)),
      normal: across,
      fixed,
      projector: across.times(across.T),
    };
  });
  const offsets: ParameterGroup = {
    start: Matrix.zeros(frames.length, 1),
    coefficients: (rho, k) => ({ nu: frames[k].position.plus(frames[k].normal.times(rho)) }),
    nearest: eachInterval(({ nu }, k) =>
      frames[k].normal.T.apply(Matrix.column(nu).minus(frames[k].position).toList()),
    ),
    penalty: (rho) => guidePenalty(rho, settings.offsetLimit).scale(settings.guideWeight),
  };
  const stiffness = anchored(Matrix.column(frames.map(() => PAPER_START)), settings.stiffnessWeight, {
    coefficients: (c, k) => ({
      beta: frames[k].fixed.plus(frames[k].projector.scaleBy(between(c, minStiffness, maxStiffness))),
    }),
    nearest: eachInterval(({ beta }, k) => [
      placeBetween(innerProduct(Matrix.fromRows(beta), frames[k].projector).value, minStiffness, maxStiffness),
    ]),
  });
  return [offsets, stiffness];
}
