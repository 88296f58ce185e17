/**
 * The pooled leg is a copy of an independent leg in which every ending has the mean covariance Σ̄ = Σ π_k Σ_k. It has
 * the same moments as the original leg at every time, and so the same potential cost. It costs O(d³) per time, while
 * the original leg costs that much for each distinct covariance.
 *
 * The least cost of ending in a distribution p is the average of a quadratic over p, minus the entropy of p. So
 * particles that know their ending need more effort on the original leg than on the pooled leg, by exactly
 *
 *     ½ (log det Σ̄ − Σ π_k log det Σ_k)
 *
 * It is not in the paper.
 */

import { solveLeg, type Leg } from "../bridge/leg.ts";
import { asMixture } from "../bridge/mixture.ts";
import { sideBySide, sumOf } from "../linalg/sums.ts";
import { dot, sum } from "../linalg/vector.ts";

export function pooledLegOf(leg: Leg): { pooled: Leg; extraEffort: number } {
  const { target } = leg;
  if (target.length === 1) return { pooled: leg, extraEffort: 0 };
  const shares = target.map(({ weights }) => sum(weights));
  const endings = {
    covariance: sumOf(target.map(({ covariance }, g) => covariance.scale(shares[g]))),
    means: sideBySide(target.map(({ means }) => means)),
    weights: target.flatMap(({ weights }) => weights),
    members: target.flatMap(({ members }) => members),
  };
  const [mean, ...own] = [endings, ...target].map(({ covariance }) => covariance.logDeterminant().value);
  return {
    // Only the source's mean and covariance matter, so one Gaussian replaces what may be thousands of starts.
    pooled: solveLeg({ ...leg, source: asMixture(leg.sourceMoments) }, [endings]),
    extraEffort: (mean - dot(shares, own)) / 2,
  };
}
