/**
 * How widely each coordinate of a cloud varies, and how finely it is measured. Both come from order statistics, so
 * outliers do not affect them.
 */

import { largest, range } from "../linalg/vector.ts";
import type { Cloud } from "./cloud.ts";

export interface Scale {
  /**
   * Roughly the standard deviation within a cluster. A constant coordinate gets the largest spread of the other
   * coordinates.
   */
  readonly spread: number;
  /**
   * The median gap between neighbouring distinct values, which is the unit of rounding for rounded data. It is 0 if all
   * values are equal.
   */
  readonly resolution: number;
}

/** In sorted Gaussian samples, a run of a tenth of the points typically spans about this many standard deviations. */
const DEVIATIONS_PER_DECILE = 0.3;

export function scalesOf({ dimension, points, weights }: Cloud): Scale[] {
  const scales = range(dimension).map((j) => {
    const sorted = weights.map((_, n) => points[n * dimension + j]).sort();
    const usualSpan = (length: number): number => {
      const spans = sorted.subarray(length).map((value, n) => value - sorted[n]);
      const positive = spans.sort().subarray(spans.lastIndexOf(0) + 1);
      return positive[positive.length >> 1] ?? 0;
    };
    return { spread: usualSpan(Math.ceil(sorted.length / 10)) / DEVIATIONS_PER_DECILE, resolution: usualSpan(1) };
  });
  const widest = largest(scales.map(({ spread }) => spread));
  return scales.map((scale) => ({ ...scale, spread: scale.spread || widest }));
}

/** The points, with each coordinate divided by its spread. */
export const standardised = ({ dimension, points }: Cloud, scales: readonly Scale[]): Float64Array =>
  points.map((value, at) => value / scales[at % dimension].spread);
