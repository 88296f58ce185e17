import type { Moments } from "../bridge/mixture.ts";
import { mapEigenvalues, symmetricSpectrum } from "../linalg/eigen.ts";
import { norm, sum } from "../linalg/vector.ts";

const rootOf = (value: number): number => Math.sqrt(Math.max(value, 0));

/**
 * Returns a function that computes the Wasserstein distance W₂ from the Gaussian with the moments `exact` to another
 * Gaussian, at O(d³).
 */
export function gaussianDistanceFrom(exact: Moments): (other: Moments) => number {
  const root = mapEigenvalues(exact.covariance.toRows(), rootOf);
  return ({ mean, covariance }) => {
    const shift = norm(mean.minus(exact.mean).toList());
    const fidelity = sum(symmetricSpectrum(root.sandwich(covariance).toRows()).values.map(rootOf));
    return rootOf(shift ** 2 + exact.covariance.trace() + covariance.trace() - 2 * fidelity);
  };
}
