/**
 * Shrinks a mixture: the components whose means share a box become one Gaussian, with their weight, mean and covariance.
 * Once blurred by noise that is about as wide as a box, the two mixtures differ by about a hundredth. O(n d²).
 */

import { largest, minus, smallest, sum } from "../linalg/vector.ts";
import type { Component } from "../model.ts";
import { mixtureOf, momentsOf, type Mixture, type TiedComponents } from "./mixture.ts";

/** The boxes begin with sides of `reach`, and are doubled until at most `most` of them hold anything. */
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
