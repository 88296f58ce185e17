import type { StreamPath } from "../../math/bridge/route-paths.ts";
import type { RouteNode } from "../../math/bridge/route.ts";
import type { Rows, Vector } from "../../math/linalg/vector.ts";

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

/** With more than this on one leg, only the heaviest are drawn. */
export const MOST_PATHS = 48;

export function drawnPaths(
  streams: readonly StreamPath[],
  { leg, nodes, overTime }: { leg: number; nodes: readonly RouteNode[]; overTime: boolean },
): MeanPath[] {
  return streams
    .map(({ path, ending }) => ({ path, ending, weight: path[0].weight }))
    .filter(({ weight }) => weight > 0)
    .sort((a, b) => b.weight - a.weight)
    .slice(0, MOST_PATHS)
    .map(({ path, ending, weight }) => ({
      leg,
      ending,
      weight,
      points: path.map(({ mean }, n) => (overTime ? [nodes[n].time, mean[1]] : mean)),
      widths: path.map(({ covariance: [[across], [, up]] }) =>
        Math.sqrt(Math.max(overTime ? up : (across + up) / 2, 0)),
      ),
    }));
}
