/**
 * A kernel distance between given and perfect samples, at several scales. Each kernel is a ball around an anchor a_j,
 * which is one of the perfect samples. At each scale, every ball is sized to hold about the same fraction of the exact
 * cloud. With p_j and q_j the fractions of perfect and of given points within ball j:
 *
 *     distance² = (1/J) Σ_j (q_j − p_j)² / (p_j (1 − p_j))        at the scale where that is greatest
 *
 * This compares the mean embeddings at only J points, so it costs O(N J d) and can use every sample. The usual maximum
 * mean discrepancy costs O(N² d). Also, in many dimensions its Gaussian kernel is so flat that it detects little
 * besides errors in the first two moments.
 */

import { largest, range, smallest, squaredDistance, type Vector } from "../linalg/vector.ts";
import { gradedAgainst, type Graded } from "./graded.ts";
import { REPLICAS, type Comparison, type Sample } from "./perfect-samples.ts";

const ANCHORS = 64;
/** The share of the cloud that a ball holds, at each scale. */
const SHARES = [0.5, 0.2, 0.06, 0.02];
/**
 * A scale is used only if its balls are expected to hold at least this many points. With fewer, a single point could
 * decide the result by chance.
 */
const FEWEST_IN_BALL = 2;
/**
 * The sets of perfect samples are cut to this size, to save time. Their error is rescaled to the given size, because it
 * falls as 1/√N.
 */
const MAX_SET_SIZE = 400;
/**
 * The limit, in standard deviations above the typical distance. Errors of moments use 5, but in many dimensions the
 * balls overlap, which gives this distance a longer tail.
 */
const DEVIATIONS = 6.5;
/** The radii of the balls are chosen from this many perfect samples. */
const RADIUS_SAMPLES = 1000;
/**
 * Added to each squared radius. If the source is made of points, some lie exactly on a ball's edge, and rounding must
 * not move them outside.
 */
const EDGE = 1e-4;

/** Null if the exact marginal is one point. */
export function kernelDistance({ given, perfect, setSize, moments, within }: Comparison): Graded | null {
  const variance = moments.covariance.trace() / within.rows;
  if (!(variance > 0)) return null;
  // Distances are measured in units of a component's width, so that a thin direction counts as much as a wide
  // direction.
  const whiten = (smallest(within.diagonal()) > 0 ? within : within.plusIdentity(variance)).cholesky().inverse();
  const whitened = (set: readonly Sample[]): Vector[] => set.map(({ x }) => whiten.apply(x));
  const size = Math.min(setSize, MAX_SET_SIZE);
  const shares = SHARES.filter((share, n) => n === 0 || share * size >= FEWEST_IN_BALL);

  const sizing = whitened(perfect.slice(0, RADIUS_SAMPLES));
  const balls = whitened(perfect.slice(-ANCHORS)).map((anchor): Balls => {
    const distances = Float64Array.from(sizing.map((point) => squaredDistance(point, anchor))).sort();
    return { anchor, squaredRadii: shares.map((share) => distances[Math.floor(share * sizing.length)] + EDGE) };
  });
  const sets = range(REPLICAS).map((n) => sharesWithin(balls, whitened(perfect.slice(n * size, (n + 1) * size))));
  const exact = sets[0].map((_, at) => sets.reduce((total, set) => total + set[at], 0) / REPLICAS);

  const distanceOf = (found: Float64Array): number => {
    const totals = shares.map(() => 0);
    exact.forEach(
      (p, at) => (totals[at % shares.length] += (found[at] - p) ** 2 / Math.max(p * (1 - p), 1 / RADIUS_SAMPLES)),
    );
    return Math.sqrt(largest(totals) / ANCHORS);
  };
  // The term 1 / REPLICAS allows for the sampling noise in `exact`, which matters when very many points are given.
  const shrink = Math.sqrt(size / given.length + 1 / REPLICAS);
  return gradedAgainst(
    distanceOf(sharesWithin(balls, whitened(given))),
    sets.map((set) => shrink * distanceOf(set)),
    DEVIATIONS,
  );
}

interface Balls {
  readonly anchor: Vector;
  /** One squared radius per scale, largest first. */
  readonly squaredRadii: Vector;
}

/**
 * The fraction of the points within each ball. The result lists all scales of the first anchor, then those of the
 * second, and so on.
 */
function sharesWithin(balls: readonly Balls[], points: readonly Vector[]): Float64Array {
  const scales = balls[0].squaredRadii.length;
  const counts = new Float64Array(balls.length * scales);
  balls.forEach(({ anchor, squaredRadii }, j) => {
    for (const point of points) {
      const distance = squaredDistance(point, anchor);
      for (let s = 0; s < scales && distance <= squaredRadii[s]; s++) counts[j * scales + s]++;
    }
  });
  return counts.map((count) => count / points.length);
}
