/**
 * A noised source: as in a diffusion model, the cloud starts in the distribution that results from adding noise to the
 * target. There is one pair per ending. With (F, c, R, J, η) the segment across the whole horizon, the start of a path
 * that ends at y has the distribution
 *
 *     N(B y + b, P⁻¹)        P = J + Fᵀ R⁻¹ F        B = P⁻¹ Fᵀ R⁻¹        b = P⁻¹ (η − Fᵀ R⁻¹ c)
 *
 * This Gaussian is the Green function itself, normalised over the start, so the pairs together form a Schrödinger
 * bridge. With β = 0 the control is κ times the score, and the look-up is the denoiser. The cost is O(d³) per group of
 * endings. A noised source is not in the paper.
 */

import { range } from "../linalg/vector.ts";
import type { Mixture } from "./mixture.ts";
import type { CoupledPairs } from "./pairs.ts";
import type { Segment } from "./segment.ts";

export function noisedPairs(target: Mixture, { F, c, R, J, eta }: Segment): CoupledPairs[] {
  const pull = R.solve(F).T;
  const noise = J.plus(pull.times(F)).inverse().symmetrised();
  const B = noise.times(pull);
  const b = noise.times(eta.minus(pull.times(c)));
  return target.map((group) => {
    const { covariance, means, weights, members } = group;
    const columns = range(members.length);
    return {
      source: { covariance: noise.plus(B.sandwich(covariance)), means: B.times(means).outerSum(b), weights, members },
      target: group,
      columns: { starts: columns, ends: columns },
      cross: covariance.times(B.T),
      endPrecision: covariance.inverse().plus(pull.T.times(B)).symmetrised(),
      weights,
      members,
      endings: members,
    };
  });
}
