/** The route's mean paths as SVG paths. */

import simplify from "simplify-js";
import { largest, type Rows } from "../../../math/linalg/vector.ts";
import type { MeanPath } from "../../../render/worker/mean-paths.ts";
import { Plane } from "../../foundation/geometry/plane.ts";

export interface RouteLine {
  /** The ending that the line leads to. It is absent for a stretch that the paths to several endings share. */
  readonly ending?: number;
  readonly d: string;
  /**
   * The line's opacity, from 0 to 1. It is proportional to the square root of the path's weight, and is 1 for the
   * heaviest path of a leg.
   */
  readonly strength: number;
}

/** Paths that are closer than this many pixels look like one. */
const TOGETHER = 2.5;
/**
 * The tolerance, in pixels, for simplifying lines during a drag. They are redrawn in every frame, at a cost
 * proportional to their number of points.
 */
const TOLERANCE = 0.15;

/** Opacities are rounded to this many levels, so that the shared stretches can be merged into a few SVG paths. */
const STRENGTHS = 8;

/**
 * Converts the mean paths to SVG lines. Each path has the neutral colour until it separates from the others, because
 * where paths coincide only the top one's colour would show.
 */
export function routeLines(paths: readonly MeanPath[], plane: Plane, rough = false): RouteLine[] {
  const legs = [...new Set(paths.map(({ leg }) => leg))];
  return legs.flatMap((leg) =>
    legLines(
      paths.filter((path) => path.leg === leg),
      plane,
      rough,
    ),
  );
}

function legLines(paths: readonly MeanPath[], plane: Plane, rough: boolean): RouteLine[] {
  const pixels = paths.map(({ points }) => points.map((point) => plane.toPixel(point)));
  const together = (a: number, b: number, n: number): boolean =>
    Math.hypot(pixels[a][n].x - pixels[b][n].x, pixels[a][n].y - pixels[b][n].y) <= TOGETHER;
  const isAlone = (own: number, n: number): boolean =>
    paths.every(({ ending }, k) => ending === paths[own].ending || !together(own, k, n));
  const partings = pixels.map((path, own) => {
    const alone = path.findIndex((_, n) => isAlone(own, n));
    return alone < 0 ? path.length - 1 : Math.max(alone - 1, 0);
  });
  const heaviest = largest(paths.map(({ weight }) => weight));
  const strengths = paths.map(({ weight }) => Math.ceil(STRENGTHS * Math.sqrt(weight / heaviest)) / STRENGTHS);
  // During a drag, a shared stretch is skipped if a longer stretch already covers it.
  const isCovered = (own: number): boolean =>
    pixels.some(
      (_, k) =>
        strengths[k] >= strengths[own] &&
        (partings[k] > partings[own] || (partings[k] === partings[own] && k < own)) &&
        pixels[own].every((__, n) => n > partings[own] || together(own, k, n)),
    );
  const lineOf = (points: Rows): string => {
    if (!rough) return plane.curve(points);
    const corners = simplify(
      points.map((point) => plane.toPixel(point)),
      TOLERANCE,
      true,
    );
    return plane.path(corners.map((corner) => plane.fromPixel(corner)));
  };
  const shared = paths.map(({ points }, k) => (rough && isCovered(k) ? "" : lineOf(points.slice(0, partings[k] + 1))));
  return [
    ...[...new Set(strengths)].map((strength) => ({
      strength,
      d: shared.filter((_, k) => strengths[k] === strength).join(""),
    })),
    ...paths.map(({ ending, points }, k) => ({ ending, strength: strengths[k], d: lineOf(points.slice(partings[k])) })),
  ];
}

/** A band around a mean path, this many standard deviations to each side, as a union of discs. */
export function routeBand({ points, widths }: MeanPath, plane: Plane, deviations: number): string {
  return points
    .map((point, n) => ({ ...plane.toPixel(point), radius: deviations * widths[n] * plane.viewport.scale[1] }))
    .filter(({ x, y, radius }) => Math.abs(x) + Math.abs(y) + radius < 1e6)
    .map(({ x, y, radius }) => {
      const r = radius.toFixed(1);
      const arc = `a${radius.toFixed(1)} ${radius.toFixed(1)} 0 0 0`;
      return `M${(x - radius).toFixed(1)} ${y.toFixed(1)}${arc} ${2 * Number(r)} 0${arc} ${-2 * Number(r)} 0`;
    })
    .join("");
}

/**
 * The part of an earlier mean path that lies more than one standard deviation from the current paths to the same
 * ending.
 */
export function leftBehind(before: MeanPath, present: readonly MeanPath[]): MeanPath {
  const now = present.flatMap(({ leg, ending, points }) =>
    leg === before.leg && ending === before.ending ? points : [],
  );
  const isLeft = before.points.map(([x, y], n) =>
    now.every((point) => (point[0] - x) ** 2 + (point[1] - y) ** 2 > before.widths[n] ** 2),
  );
  return {
    ...before,
    points: before.points.filter((_, n) => isLeft[n]),
    widths: before.widths.filter((_, n) => isLeft[n]),
  };
}
