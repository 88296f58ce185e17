/**
 * Draws from the exact marginal, as seen along some axes P, with no steps at all. On an independent leg they are
 *
 *     P X_t = P U z + P G y + P a + noise of covariance P W Pᵀ
 *
 * for a start z and an end y, each drawn from its own mixture. Any other leg draws its pair first. A draw keeps its noise
 * at every time, so it moves smoothly, but its track is not a path of the process. It costs O(d²) per group.
 */

import { projectConditional } from "../bridge/conditional.ts";
import type { Instant } from "../bridge/instant.ts";
import { marginalOf } from "../bridge/marginal.ts";
import { asMixture, mapMixture } from "../bridge/mixture.ts";
import type { Matrix } from "../linalg/matrix.ts";
import { plus, type Rows } from "../linalg/vector.ts";
import { sampleMixture } from "./expectation.ts";

export function marginalDraws({ leg, conditional }: Instant, axes: Matrix, count: number, seed: number): Rows {
  const projected = projectConditional(conditional, axes);
  const { U, G, a, W } = projected;
  const terms =
    leg.coupling === "independent"
      ? [mapMixture(leg.source, U), mapMixture(leg.target, G), asMixture({ mean: a, covariance: W })]
      : [marginalOf(projected, leg.carrying)];
  return terms
    .map((mixture, n): Rows => sampleMixture(mixture, count, seed, n * count))
    .reduce((total, term) => total.map((point, i) => plus(point, term[i])));
}
