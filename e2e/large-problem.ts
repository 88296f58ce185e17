import { range, scaledIdentityRows } from "../src/math/linalg/vector.ts";
import { normalVector } from "../src/math/sampling/noise.ts";
import { blankProblem } from "../src/problem/presets/blank.ts";

/** In 64 dimensions, with full covariances that all differ: some 90 kB of JSON per ending, and slow to measure. */
export function largeProblem(endings) {
  const components = range(endings).map((k) => {
    const skew = normalVector(1, k, 0, 64);
    const covariance = scaledIdentityRows(64, 0.2).map((row, i) =>
      row.map((entry, j) => entry + (skew[i] * skew[j]) / 640),
    );
    return { weight: 1 / endings, mean: normalVector(0, k, 0, 64), covariance };
  });
  return {
    ...blankProblem(64),
    name: "Large",
    target: { components },
    simulation: { particles: 16, steps: 20, integrator: "exact" },
  };
}
