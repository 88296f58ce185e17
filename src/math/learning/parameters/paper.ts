/**
 * The paper's two groups. With b_j the midline and Θ_j = [tangent, normal n̂_j] its frame at interval j's midpoint:
 *
 *     ν_j = b_j + ζ_j n̂_j        β_j = Θ_j diag(along, min + (max − min) sigmoid(θ_j)) Θ_jᵀ
 *
 * Paper: appendix B.2, which writes ρ_k for our ζ_j and c_k for our θ_j.
 */

import { Matrix } from "../../linalg/matrix.ts";
import { innerProduct } from "../../linalg/sums.ts";
import { midpointsOf, type Protocol } from "../../model.ts";
import { midlineAt, type Corridor } from "../../objective.ts";
import type { LearningSettings } from "../settings.ts";
import { anchored, between, eachInterval, placeBetween, type ParameterGroup } from "./group.ts";
import { guidePenalty } from "./penalties.ts";

/** The paper's c⁰, which is a stiffness of 15 between the bounds 2 and 60. */
const PAPER_START = Math.log(13 / 45);

export function paperGroups({ breaks }: Protocol, corridor: Corridor, settings: LearningSettings): ParameterGroup[] {
  const { alongStiffness, minStiffness, maxStiffness } = settings;
  const frames = midpointsOf(breaks).map((time) => {
    const { position, normal } = midlineAt(corridor, time);
    const [tangent, across] = [Matrix.column([normal[1], -normal[0]]), Matrix.column(normal)];
    const fixed = tangent.times(tangent.T).scale(alongStiffness);
    return { position: Matrix.column(position), normal: across, fixed, projector: across.times(across.T) };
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
