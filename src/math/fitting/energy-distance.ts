/**
 * Half the energy distance between two clouds, which is 0 only if they have the same distribution:
 *
 *     E‖x − y‖ − ½ E‖x − x′‖ − ½ E‖y − y′‖
 *
 * Using all pairs of points would cost O(N² d). The noise of the estimate depends far more on which points are used
 * than on which pairs. So in large clouds every point is used, but is paired with only some of the other points.
 */

import { uniformPair } from "../sampling/noise.ts";
import { rowDistance, type Cloud } from "./cloud.ts";

/** Each of the three mean distances uses at most about this many pairs. */
const MOST_PAIRS = 3e6;

/** Within one cloud, a point is not paired with itself, so that the estimate has no bias. */
function meanDistance(a: Cloud, b: Cloud): number {
  const stride = Math.ceil((a.weights.length * b.weights.length) / MOST_PAIRS);
  let total = 0;
  let mass = 0;
  for (let i = 0; i < a.weights.length; i++) {
    for (let k = Math.floor(stride * uniformPair(0, i, 0)[0]); k < b.weights.length; k += stride) {
      const weight = a === b && i === k ? 0 : a.weights[i] * b.weights[k];
      total += weight * Math.sqrt(rowDistance(a.points, i, b.points, k, a.dimension));
      mass += weight;
    }
  }
  return mass > 0 ? total / mass : 0;
}

/**
 * Half the energy distance from `cloud` to each of `others`. An estimate that sampling noise makes negative is returned
 * as 0.
 */
export function halfEnergyDistances(cloud: Cloud, others: readonly Cloud[]): number[] {
  const own = meanDistance(cloud, cloud);
  return others.map((other) => Math.max(meanDistance(cloud, other) - own / 2 - meanDistance(other, other) / 2, 0));
}
