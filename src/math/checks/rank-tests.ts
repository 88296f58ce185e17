/**
 * Tests that compare N given numbers with P perfect ones using only their ranks. The limits of such tests hold for any
 * continuous distribution, and need no simulation. Each test costs one sort.
 */

import { largest } from "../linalg/vector.ts";
import { graded, type Graded } from "./graded.ts";

/** The chance that perfect samples fail one of these tests. */
const FALSE_ALARM = 5e-4;

/** The greatest gap between the two distribution functions (Kolmogorov and Smirnov). It sorts both lists in place. */
function largestGap(given: Float64Array, perfect: Float64Array): number {
  given.sort();
  perfect.sort();
  let gap = 0;
  let below = 0;
  given.forEach((value, i) => {
    while (below < perfect.length && perfect[below] < value) below++;
    const share = below / perfect.length;
    gap = Math.max(gap, share - i / given.length, (i + 1) / given.length - share);
  });
  return gap;
}

/**
 * The largest Kolmogorov–Smirnov gap over several quantities. Each quantity is a list of given values and a list of
 * perfect values. In units of √(1/N + 1/P), a single gap exceeds z with a probability of at most about 2 exp(−2 z²).
 */
export function distributionGap(quantities: readonly (readonly [Float64Array, Float64Array])[]): Graded {
  const unit = Math.sqrt(1 / quantities[0][0].length + 1 / quantities[0][1].length);
  const exceededWith = (chance: number): number => unit * Math.sqrt(Math.log((2 * quantities.length) / chance) / 2);
  // For one quantity, the gap exceeds its own mean 44% of the time.
  const typical = exceededWith(0.44);
  return graded(largest(quantities.map((pair) => largestGap(...pair))), typical, exceededWith(FALSE_ALARM));
}

/** A given value counts as a stray if it is below the perfect value of this rank, counted from the lowest. */
const STRAY_RANK = 10;

/**
 * Grades the fraction of given values that lie below nearly all perfect values. If the given samples are correct, the
 * number of such values has a beta-binomial distribution.
 */
export function strayShare(given: Float64Array, perfect: Float64Array): Graded {
  const N = given.length;
  const P = perfect.length;
  const k = STRAY_RANK;
  const threshold = perfect.toSorted()[k - 1];
  let chance = 1;
  for (let j = 0; j < k; j++) chance *= (P - j) / (N + P - j);
  let most = 0;
  for (let atMost = chance; atMost < 1 - FALSE_ALARM && most < N; most++) {
    chance *= ((most + k) * (N - most)) / ((most + 1) * (N + P - k - most));
    atMost += chance;
  }
  return graded(given.filter((value) => value < threshold).length / N, k / (P + 1), most / N);
}
