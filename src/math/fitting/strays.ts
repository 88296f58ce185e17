/**
 * Finds strays: a few points that lie far from all others. Unless it is left out, a stray takes a component of its own,
 * or stretches a component over the whole cloud. A point is a stray if only a few other points lie within a certain
 * radius. That radius is several times the distance within which nearly every point has neighbours. The search for a
 * point's neighbours usually ends early, so the cost is about O(N d).
 */

import { clamp, range, sum } from "../linalg/vector.ts";
import { quantileOf } from "../sampling/sample-statistics.ts";
import { rowDistance, rowsFrom, subsetOf, totalOf, withoutRepeats, type Cloud } from "./cloud.ts";
import { scalesOf, standardised } from "./scales.ts";

/** The radius is measured on this many points, so that it does not shrink as the cloud grows. */
const MEASURED = 256;
const NEIGHBOURS = 3;
/**
 * The smallest radius, in units of each coordinate's spread. In a thin cluster all neighbours are very close, so
 * without this minimum a point in the cluster's tail could count as a stray.
 */
const LEAST_RADIUS = 8;
/** A cloud with fewer distinct points than this is too small to judge which points are far away. */
const FEWEST_POINTS = 12;
/**
 * If far points make up more than this fraction of the rows or of the weight, they are a feature of the data, and are
 * kept.
 */
const MOST_STRAYS = 0.05;
/** A group of more than this many points is a cluster, however far away it is. */
const LARGEST_GROUP = 5;
/**
 * A small far group also counts as a cluster if it has enough distinct points: d + 1, so that they can span the space,
 * but at least this many and at most `LARGEST_GROUP`. BIC would give such a group a component.
 */
const SMALLEST_CLUSTER = 3;

/** The rows of the strays, and of each far group that is kept as a cluster of its own. */
export function farPointsOf(cloud: Cloud, seed: number): { strays: number[]; clusters: number[][] } {
  const { dimension, weights } = cloud;
  const some = withoutRepeats(subsetOf(cloud, MEASURED, seed));
  const count = some.weights.length;
  if (count < FEWEST_POINTS) return { strays: [], clusters: [] };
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
  const far = range(weights.length).filter((row) => weights[row] > 0 && isAlone(row, measured) && isAlone(row, all));
  if (far.length > Math.ceil(MOST_STRAYS * weights.length)) return { strays: [], clusters: [] };

  const groups: number[][] = [];
  for (const row of far) {
    const near = groups.find(([first]) => rowDistance(all, row, all, first, dimension) <= squaredRadius);
    if (!near?.push(row)) groups.push([row]);
  }
  const isCluster = (rows: number[]): boolean =>
    withoutRepeats(rowsFrom(cloud, rows)).weights.length >= clamp(dimension + 1, SMALLEST_CLUSTER, LARGEST_GROUP);
  const scattered = groups.filter((rows) => !isCluster(rows)).flat();
  // The limit is rounded up to whole points, because in a small cloud a single point of average weight may exceed
  // `MOST_STRAYS`.
  const isLight =
    sum(scattered.map((row) => weights[row])) <=
    (Math.ceil(MOST_STRAYS * weights.length) * totalOf(weights)) / weights.length;
  return isLight
    ? { strays: scattered.sort((a, b) => a - b), clusters: groups.filter(isCluster) }
    : { strays: [], clusters: groups };
}
