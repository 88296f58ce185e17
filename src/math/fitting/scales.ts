/** How widely and how finely each coordinate of a cloud varies. They are order statistics, so far points do not sway them. */

import { largest, range } from "../linalg/vector.ts";
import type { Cloud } from "./cloud.ts";

export interface Scale {
  /** About the standard deviation within a cluster. A constant coordinate borrows the widest of the others. */
  readonly spread: number;
  /** The usual gap between neighbouring values: the unit of rounding, if they are rounded. 0 if they are all the same. */
  readonly resolution: number;
}

/** Of a Gaussian, a tenth of the points usually spans about this many standard deviations. */
const TENTH = 0.3;

export function scalesOf({ dimension, points, weights }: Cloud): Scale[] {
  const scales = range(dimension).map((j) => {
    const sorted = weights.map((_, n) => points[n * dimension + j]).sort();
    const usualSpan = (length: number): number => {
      const spans = sorted.subarray(length).map((value, n) => value - sorted[n]);
      const positive = spans.sort().subarray(spans.lastIndexOf(0) + 1);
      return positive[positive.length >> 1] ?? 0;
    };
    return { spread: usualSpan(Math.ceil(sorted.length / 10)) / TENTH, resolution: usualSpan(1) };
  });
  const widest = largest(scales.map(({ spread }) => spread));
  return scales.map((scale) => ({ ...scale, spread: scale.spread || widest }));
}

/** The points, with each coordinate divided by its spread. */
export const standardised = ({ dimension, points }: Cloud, scales: readonly Scale[]): Float64Array =>
  points.map((value, at) => value / scales[at % dimension].spread);
