/**
 * Groups points around `count` centres, as a start for EM: greedy k-means++ (Arthur and Vassilvitskii, 2007), and then
 * Lloyd's rounds. A round costs O(N M d).
 */

import { lastAtOrBelow } from "../linalg/vector.ts";
import { uniformPair } from "../sampling/noise.ts";
import { rowDistance, type Cloud } from "./cloud.ts";

const MAX_ROUNDS = 30;
/** The rounds end when fewer than this share of the points change their group. */
const SETTLED = 0.005;

/** Returns the index of each point's group. Each value of `attempt` gives different random draws from the same seed. */
export function kMeans(
  cloud: Cloud,
  count: number,
  seed: number,
  attempt: number,
  spend: (work: number) => void,
): Int32Array {
  const { dimension, points, weights } = cloud;
  const centres = firstCentres(cloud, count, (draw) => uniformPair(seed, draw, attempt + 1)[0]);
  const labels = new Int32Array(weights.length).fill(-1);
  const workPerRound = weights.length * count * (2 * dimension + 4);
  spend(trialsFor(count) * workPerRound);
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const sums = new Float64Array(centres.length);
    const masses = new Float64Array(count);
    let changes = 0;
    for (let n = 0; n < labels.length; n++) {
      let nearest = 0;
      for (let k = 0, least = Infinity; k < count; k++) {
        const distance = rowDistance(points, n, centres, k, dimension);
        if (distance >= least) continue;
        nearest = k;
        least = distance;
      }
      if (labels[n] !== nearest) changes++;
      labels[n] = nearest;
      masses[nearest] += weights[n];
      for (let j = 0; j < dimension; j++) sums[nearest * dimension + j] += weights[n] * points[n * dimension + j];
    }
    spend(workPerRound);
    if (changes <= SETTLED * labels.length) break;
    sums.forEach((total, at) => {
      const mass = masses[Math.floor(at / dimension)];
      if (mass > 0) centres[at] = total / mass;
    });
  }
  return labels;
}

const trialsFor = (count: number): number => 2 + Math.floor(Math.log(count));

/**
 * Chooses the starting centres one by one. Each is the best of a few candidate points, which are drawn with a
 * probability proportional to their squared distance from the nearest centre so far.
 */
function firstCentres(
  { dimension, points, weights }: Cloud,
  count: number,
  uniform: (draw: number) => number,
): Float64Array {
  const centres = new Float64Array(count * dimension);
  const thresholds = new Float64Array(weights.length + 1);
  let distances = new Float64Array(weights.length).fill(Infinity);
  for (let k = 0, draw = 0; k < count; k++) {
    for (let n = 0; n < weights.length; n++)
      thresholds[n + 1] = thresholds[n] + weights[n] * (k > 0 ? distances[n] : 1);
    let best = { row: 0, cost: Infinity, distances };
    for (let trial = 0; trial < (k > 0 ? trialsFor(count) : 1); trial++) {
      const row = Math.min(lastAtOrBelow(thresholds, uniform(draw++) * thresholds[weights.length]), weights.length - 1);
      const next = new Float64Array(weights.length);
      let cost = 0;
      for (let n = 0; n < weights.length; n++)
        cost += weights[n] * (next[n] = Math.min(distances[n], rowDistance(points, n, points, row, dimension)));
      if (cost < best.cost) best = { row, cost, distances: next };
    }
    centres.set(points.subarray(best.row * dimension, (best.row + 1) * dimension), k * dimension);
    distances = best.distances;
  }
  return centres;
}
