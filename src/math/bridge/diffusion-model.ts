/**
 * A problem is a diffusion model if it has one leg, no stiffness and a drift that is a multiple of the identity, and if it
 * starts noised, or from N(0, s₀² I) with independent ends. A path that ends at y is then at N(α y, s² I) at each time:
 *
 *     noised      α = 1 / F₂        s² = R₂ / F₂²
 *     Gaussian    α = G             s² = W + U² s₀²
 *
 * The denoiser ŷ is the look-up, the noise prediction is ε = −s · score, and the v-prediction is α ε − s ŷ. It is not in the paper.
 */

import { plus, scaled, type Rows, type Vector } from "../linalg/vector.ts";
import type { BridgeProblem } from "../model.ts";
import { buildCascade, segmentAfter, type Cascade } from "./cascade.ts";
import { conditionalAt } from "./conditional.ts";
import { coefficientsOf } from "./segment.ts";

export interface Levels {
  /** α, the share of a data point that is left. */
  readonly alpha: number;
  /** s, the standard deviation of the noise around it. */
  readonly noiseLevel: number;
}

export type LevelsAt = (time: number) => Levels;

const isMultipleOfIdentity = (rows: Rows, factor = rows[0][0]): boolean =>
  rows.every((row, i) => row.every((entry, j) => entry === (i === j ? factor : 0)));

/** What keeps the problem from being a diffusion model, as the end of a sentence. Undefined if it is one. */
export function whyNoDiffusionModel({ protocol, source, coupling, waypoints }: BridgeProblem): string | undefined {
  if (waypoints.length > 0) return "it has waypoints";
  if (!protocol.intervals.every(({ beta }) => isMultipleOfIdentity(beta, 0))) return "it has a stiffness β";
  if (!protocol.intervals.every(({ sigma }) => isMultipleOfIdentity(sigma)))
    return "its drift σ is not a multiple of the identity";
  if (source.kind === "noised") return undefined;
  const [only, ...others] = source.kind === "mixture" ? source.components : [];
  const isNoise = only && others.length === 0 && !only.mean.some(Boolean) && isMultipleOfIdentity(only.covariance);
  if (!isNoise) return "its source is neither noised nor one round Gaussian at the origin";
  return coupling === "independent" ? undefined : "its coupling is not independent";
}

export const isDiffusionModel = (problem: BridgeProblem): boolean => whyNoDiffusionModel(problem) === undefined;

/** All coordinates of a diffusion model behave alike, so without a `cascade` this solves the first one alone. */
export function levelsOf(
  { protocol, source }: Pick<BridgeProblem, "protocol" | "source">,
  cascade?: Cascade,
): LevelsAt {
  const used =
    cascade ??
    buildCascade(
      protocol.breaks,
      protocol.intervals.map(({ sigma, kappa }) =>
        coefficientsOf({ beta: [[0]], nu: [0], sigma: [[sigma[0][0]]], kappa }),
      ),
    );
  return (time) => {
    if (source.kind === "mixture") {
      const { U, G, W } = conditionalAt(used, time);
      return {
        alpha: G.at(0, 0),
        noiseLevel: Math.sqrt(W.at(0, 0) + U.at(0, 0) ** 2 * source.components[0].covariance[0][0]),
      };
    }
    const { F, R } = segmentAfter(used, time);
    return { alpha: 1 / F.at(0, 0), noiseLevel: Math.sqrt(R.at(0, 0)) / F.at(0, 0) };
  };
}

export const noisePrediction = ({ noiseLevel }: Levels, score: Vector): number[] => scaled(score, -noiseLevel);

export const vPrediction = (levels: Levels, score: Vector, denoised: Vector): number[] =>
  plus(scaled(noisePrediction(levels, score), levels.alpha), denoised, -levels.noiseLevel);

/** Timesteps count the intervals from the data back to the noise. Timestep n is at the start of its interval. */
export const timeOfTimestep = (breaks: Vector, timestep: number): number => breaks[breaks.length - 2 - timestep];
