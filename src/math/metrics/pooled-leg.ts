/**
 * An independent leg whose endings all have their mean covariance Σ̄ = Σ π_k Σ_k. It costs O(d³) per time where the
 * leg itself costs that per covariance, and it has the same moments at every time, and so the same potential cost.
 *
 * The least cost of ending in a law p is the average over p of a quadratic, less the entropy of p. So particles that know
 * their ending need more effort on the leg itself than on the pooled one, by exactly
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
    // Only the source's moments count, so thousands of starts need not be paired again.
    pooled: solveLeg({ ...leg, source: asMixture(leg.sourceMoments) }, [endings]),
    extraEffort: (mean - dot(shares, own)) / 2,
  };
}
