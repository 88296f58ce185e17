/**
 * Draws samples directly from the exact marginal, projected onto some axes P, without simulating any steps. On a leg
 * with the independent coupling, a sample is
 *
 *     P X_t = P U z + P G y + P a + noise of covariance P W Pᵀ
 *
 * for a start z and an end y, each drawn from its own mixture. With any other coupling, a pair is drawn first. A sample
 * uses the same random numbers at every time, so it moves smoothly, but its track is not a path of the process. A
 * sample costs O(d²) per group.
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
      : [marginalOf(projected, leg.significantPairs)];
  return terms
    .map((mixture, n): Rows => sampleMixture(mixture, count, seed, n * count))
    .reduce((total, term) => total.map((point, i) => plus(point, term[i])));
}
