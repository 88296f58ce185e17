/**
 * A problem is a diffusion model if it has one leg, no stiffness and a drift that is a multiple of the identity, and if it
 * starts noised, or from N(0, s₀² I) with independent ends. `levels.ts` has what follows from that. It is not in the paper.
 */

import type { Rows, Vector } from "../linalg/vector.ts";
import type { BridgeProblem } from "../model.ts";

const isMultipleOfIdentity = (rows: Rows, factor = rows[0][0]): boolean =>
  rows.every((row, i) => row.every((entry, j) => entry === (i === j ? factor : 0)));

/** What keeps the problem from being a diffusion model, as the end of a sentence. Undefined if it is one. */
export function whyNoDiffusionModel({ protocol, source, coupling, waypoints }: BridgeProblem): string | undefined {
  if (waypoints.length > 0) return "it has waypoints";
  if (!protocol.intervals.every(({ beta }) => isMultipleOfIdentity(beta, 0))) return "it has a stiffness β";
  if (!protocol.intervals.every(({ sigma }) => isMultipleOfIdentity(sigma)))
    return "its drift σ is not a multiple of the identity";
  if (protocol.intervals.some(({ kappa }) => typeof kappa !== "number")) return "its noise is a matrix";
  if (source.kind === "noised") return undefined;
  const [only, ...others] = source.kind === "mixture" ? source.components : [];
  const isNoise = only && others.length === 0 && !only.mean.some(Boolean) && isMultipleOfIdentity(only.covariance);
  if (!isNoise) return "its source is neither noised nor one round Gaussian at the origin";
  return coupling === "independent" ? undefined : "its coupling is not independent";
}

export const isDiffusionModel = (problem: BridgeProblem): boolean => whyNoDiffusionModel(problem) === undefined;

/** Timesteps count the intervals from the data back to the noise. Timestep n is at the start of its interval. */
export const timeOfTimestep = (breaks: Vector, timestep: number): number => breaks[breaks.length - 2 - timestep];
