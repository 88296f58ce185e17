/**
 * The signal level α and the noise level s of a diffusion model. At each time, a path that ends at y has the
 * distribution N(α y, s² I). The formulas depend on the kind of source:
 *
 *     noised      α = 1 / F₂        s² = R₂ / F₂²
 *     Gaussian    α = G             s² = W + U² s₀²
 *
 * The denoiser ŷ is the look-up, the noise prediction is ε = −s · score, and the v-prediction is α ε − s ŷ. None of
 * this is in the paper.
 */

import { plus, scaled, type Vector } from "../linalg/vector.ts";
import type { BridgeProblem } from "../model.ts";
import { buildCascade, segmentAfter, type Cascade } from "./cascade.ts";
import { conditionalAt } from "./conditional.ts";
import { coefficientsOf } from "./segment.ts";

export interface Levels {
  /** α, the signal level: the factor by which the clean data point is scaled at this time. */
  readonly alpha: number;
  /** s, the standard deviation of the noise that is added to the scaled data point. */
  readonly noiseLevel: number;
}

export type LevelsAt = (time: number) => Levels;

/**
 * Returns a function from time to the signal and noise levels, which it reads from the solved Riccati equations
 * (`cascade`). If no solution is given, it solves the first coordinate alone, since all coordinates of a diffusion
 * model behave alike.
 */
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
