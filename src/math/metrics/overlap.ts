/**
 * How much of a mixture lies under a Gaussian kernel with centre b and covariance Ω. For one component N(μ, Σ):
 *
 *     E exp(−½ (X − b)ᵀ Ω⁻¹ (X − b)) = √(det Ω / det(Ω + Σ)) · exp(−½ (μ − b)ᵀ (Ω + Σ)⁻¹ (μ − b))
 *
 * It costs O(d³) per group and O(d²) per component, and can be differentiated.
 *
 * Paper: the expectation inside the corridor loss, in section 6.1.
 */

import { weightRowOf, type Mixture } from "../bridge/mixture.ts";
import { Matrix } from "../linalg/matrix.ts";
import { EXP } from "../linalg/scalar-functions.ts";
import { sumOf } from "../linalg/sums.ts";
import type { Kernel } from "../objective.ts";

/** The kernel's average over the mixture, as a 1 × 1 matrix. */
export function overlapOf(mixture: Mixture, kernel: Kernel): Matrix {
  const Omega = Matrix.fromRows(kernel.covariance);
  const logDetOmega = Omega.logDeterminant();
  const origin = Matrix.column(kernel.centre).scale(-1);
  const parts = mixture.map((group) => {
    const { covariance, means } = group;
    const widened = covariance.plus(Omega);
    const offsets = means.outerSum(origin);
    const distances = offsets.hadamard(widened.solve(offsets)).columnSums();
    const exponents = distances.outerSum(widened.logDeterminant().minus(logDetOmega)).scale(-0.5);
    return exponents.map(EXP).times(weightRowOf(group).T);
  });
  return sumOf(parts);
}
