import type { StreamPath } from "../../math/bridge/route-paths.ts";
import type { RouteNode } from "../../math/bridge/route.ts";
import { range, type Rows, type Vector } from "../../math/linalg/vector.ts";

/** The mean path to one ending of one leg, or that of one pair, in the plane's coordinates. */
export interface MeanPath {
  readonly leg: number;
  readonly ending: number;
  /** The share of the particles that take it. */
  readonly weight: number;
  readonly points: Rows;
  /** At each point, the standard deviation of the particles on this path, averaged over the directions. */
  readonly widths: Vector;
}

/** If one leg has more mean paths than this, only those with the most weight are drawn. */
export const MOST_PATHS = 48;
/** Limits for all legs together. The page draws the paths on its main thread, so there must not be too many. */
const MOST_IN_ALL = { paths: 256, points: 8192 };

export function drawnPaths(
  streams: readonly StreamPath[],
  { leg, legs, nodes, overTime }: { leg: number; legs: number; nodes: readonly RouteNode[]; overTime: boolean },
): MeanPath[] {
  const heaviest = streams
    .map(({ path, ending }) => ({ path, ending, weight: path[0].weight }))
    .filter(({ weight }) => weight > 0)
    .sort((a, b) => b.weight - a.weight)
    .slice(0, Math.min(MOST_PATHS, MOST_IN_ALL.paths / legs));
  const stride = Math.ceil((heaviest.length * nodes.length * legs) / MOST_IN_ALL.points);
  const kept = range(nodes.length).filter((n) => n % stride === 0 || n === nodes.length - 1);
  return heaviest.map(({ path, ending, weight }) => ({
    leg,
    ending,
    weight,
    points: kept.map((n) => (overTime ? [nodes[n].time, path[n].mean[1]] : path[n].mean)),
    widths: kept.map((n) => {
      const [[across], [, up]] = path[n].covariance;
      return Math.sqrt(Math.max(overTime ? up : (across + up) / 2, 0));
    }),
  }));
}
