/**
 * Finds a few points that lie far from all others. One of them would otherwise take a component of its own, or stretch one
 * over the whole cloud. A point is stray if only a few others lie within a radius, which is several times
 * the distance at which nearly every point has neighbours. Most points find theirs at once, so it costs about O(N d).
 */

import { range } from "../linalg/vector.ts";
import { quantileOf } from "../sampling/sample-statistics.ts";
import { rowDistance, subsetOf, withoutRepeats, type Cloud } from "./cloud.ts";
import { scalesOf, standardised } from "./scales.ts";

/** The radius is measured on this many points, so that it does not shrink as the cloud grows. */
const MEASURED = 256;
const NEIGHBOURS = 3;
/** In units of each coordinate's spread. Along a thin cluster, neighbours are near even for a point in its tail. */
const LEAST_RADIUS = 8;
/** A smaller cloud does not tell what is far. */
const FEWEST_POINTS = 12;
/** More far points than this share are a feature of the data, and are kept. */
const MOST_STRAYS = 0.05;
/** A group of more than this many is a cluster, however far away it is. */
const LARGEST_GROUP = 5;

/** The rows of the strays. */
export function straysOf(cloud: Cloud, seed: number): number[] {
  const { dimension, weights } = cloud;
  const some = withoutRepeats(subsetOf(cloud, MEASURED, seed));
  const count = some.weights.length;
  if (count < FEWEST_POINTS) return [];
  const scales = scalesOf(subsetOf(cloud, 20 * MEASURED, seed));
  const [all, measured] = [cloud, some].map((each) => standardised(each, scales));

  const reaches = range(count).map(
    (i) => Float64Array.from(range(count), (k) => rowDistance(measured, i, measured, k, dimension)).sort()[NEIGHBOURS],
  );
  // In few dimensions the distances to neighbours vary widely, and in many they hardly do.
  const factor = 3 + 12 / dimension;
  const squaredRadius = Math.max(factor ** 2 * quantileOf(reaches, 1 - 2 * MOST_STRAYS), LEAST_RADIUS ** 2);
  const countNear = (row: number, others: Float64Array, enough: number): number => {
    let found = 0;
    for (let k = 0; k * dimension < others.length && found < enough; k++)
      if (rowDistance(all, row, others, k, dimension) <= squaredRadius) found++;
    return found;
  };
  const group = Math.min(LARGEST_GROUP, Math.ceil(MOST_STRAYS * weights.length));
  const isAlone = (row: number, others: Float64Array): boolean => countNear(row, others, group + 1) <= group;
  const strays = range(weights.length).filter((row) => isAlone(row, measured) && isAlone(row, all));
  return strays.length <= Math.ceil(MOST_STRAYS * weights.length) ? strays : [];
}
