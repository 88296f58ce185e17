/**
 * Decides whether a problem is a diffusion model. A diffusion model has one leg, no stiffness, scalar noise and a drift
 * that is a multiple of the identity. Its source is either noised, or N(0, s₀² I) with the independent coupling.
 * `levels.ts` computes such a model's signal and noise levels. This is not in the paper.
 */

import type { Rows, Vector } from "../linalg/vector.ts";
import type { BridgeProblem } from "../model.ts";

const isMultipleOfIdentity = (rows: Rows, factor = rows[0][0]): boolean =>
  rows.every((row, i) => row.every((entry, j) => entry === (i === j ? factor : 0)));

/**
 * The reason why the problem is not a diffusion model, worded to follow "because". Returns undefined if the problem is
 * a diffusion model.
 */
export function whyNoDiffusionModel({ protocol, source, coupling, waypoints }: BridgeProblem): string | undefined {
  if (waypoints.length > 0) return "it has waypoints";
  if (!protocol.intervals.every(({ beta }) => isMultipleOfIdentity(beta, 0))) return "it has a stiffness β";
  if (!protocol.intervals.every(({ sigma }) => isMultipleOfIdentity(sigma)))
    return "its drift σ is not a multiple of the identity";
  if (protocol.intervals.some(({ kappa }) => typeof kappa !== "number")) return "its noise is a matrix";
  if (source.kind === "noised") return undefined;
  const [only, ...others] = source.kind === "mixture" ? source.components : [];
  const isNoise = only && others.length === 0 && !only.mean.some(Boolean) && isMultipleOfIdentity(only.covariance);
  if (!isNoise) return "its source is neither the noised target nor a single isotropic Gaussian at the origin";
  return coupling === "independent" ? undefined : "its coupling is not independent";
}

export const isDiffusionModel = (problem: BridgeProblem): boolean => whyNoDiffusionModel(problem) === undefined;

/**
 * Converts a diffusion model's timestep to a time. Timesteps count the intervals backward, so timestep 0 is the last
 * interval, next to the data. The result is the time at which that interval starts.
 */
export const timeOfTimestep = (breaks: Vector, timestep: number): number => breaks[breaks.length - 2 - timestep];
