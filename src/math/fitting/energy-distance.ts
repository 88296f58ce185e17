/**
 * Half the energy distance between two clouds, which is 0 only if they have the same law:
 *
 *     E‖x − y‖ − ½ E‖x − x′‖ − ½ E‖y − y′‖
 *
 * It costs O(N² d), so a large cloud is stood in for by an even subset.
 */

import { rowDistance, subsetOf, type Cloud } from "./cloud.ts";

export const MOST_COMPARED = 2500;

/** Within one cloud, a point is not paired with itself, so that the estimate has no bias. */
function meanDistance(a: Cloud, b: Cloud): number {
  let [total, mass] = [0, 0];
  for (let i = 0; i < a.weights.length; i++) {
    for (let k = a === b ? i + 1 : 0; k < b.weights.length; k++) {
      const weight = a.weights[i] * b.weights[k];
      total += weight * Math.sqrt(rowDistance(a.points, i, b.points, k, a.dimension));
      mass += weight;
    }
  }
  return mass > 0 ? total / mass : 0;
}

/** From one cloud to each of the others. Where noise takes the estimate below 0, it is 0. */
export function halfEnergyDistances(cloud: Cloud, others: readonly Cloud[], seed: number): number[] {
  const [x, ...ys] = [cloud, ...others].map((each) => subsetOf(each, MOST_COMPARED, seed));
  const own = meanDistance(x, x);
  return ys.map((y) => Math.max(meanDistance(x, y) - own / 2 - meanDistance(y, y) / 2, 0));
}
