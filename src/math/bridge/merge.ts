/**
 * Reduces the number of components in a mixture. Space is divided into boxes, and the components whose means lie in one
 * box are replaced by one Gaussian with the same total weight, mean and covariance. After blurring by noise about as
 * wide as a box, the reduced mixture differs from the original by about 1%. It costs O(n d²) for n components.
 */

import { largest, minus, smallest, sum } from "../linalg/vector.ts";
import type { Component } from "../model.ts";
import { mixtureOf, momentsOf, type Mixture, type TiedComponents } from "./mixture.ts";

/**
 * Merges nearby components until at most `most` remain. The boxes start with sides of at least `reach`, and the side is
 * doubled until few enough boxes are occupied.
 */
export function mergeNearby(components: readonly Component[], reach: number, most: number): Mixture {
  const means = components.map(({ mean }) => mean);
  const low = means[0].map((_, axis) => smallest(means.map((mean) => mean[axis])));
  const extent = largest(means.map((mean) => largest(minus(mean, low))));
  for (let side = Math.max(reach, extent / 256, Number.MIN_VALUE); ; side *= 2) {
    const boxes = new Map<string, Component[]>();
    for (const component of components.filter(({ weight }) => weight > 0)) {
      const box = component.mean.map((value, axis) => Math.floor((value - low[axis]) / side)).join();
      if (!boxes.get(box)?.push(component)) boxes.set(box, [component]);
    }
    if (boxes.size <= most) return [...boxes.values()].map(mergedInto);
  }
}

function mergedInto(components: readonly Component[], index: number): TiedComponents {
  const { mean, covariance } = momentsOf(mixtureOf(components));
  return { covariance, means: mean, weights: [sum(components.map(({ weight }) => weight))], members: [index] };
}
