/** The route's mean paths as SVG paths. */

import simplify from "simplify-js";
import { largest, type Rows } from "../../../math/linalg/vector.ts";
import type { MeanPath } from "../../../render/worker/mean-paths.ts";
import { Plane } from "../../foundation/geometry/plane.ts";

export interface RouteLine {
  /** Absent for the stretch that several endings share. */
  readonly ending?: number;
  readonly d: string;
  /** From 0 to 1. It is 1 for the heaviest path of a leg, and goes by the root of the weight. */
  readonly strength: number;
}

/** Paths that are closer than this many pixels look like one. */
const TOGETHER = 2.5;
/** In pixels. A drag redraws these lines in every frame, at a cost that goes by their corners. */
const TOLERANCE = 0.15;

/** Lines have this many strengths, so that the shared stretches can be joined into a few paths. */
const STRENGTHS = 8;

/** Where paths coincide, the one on top would colour them all. So each is neutral until it has left the others. */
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
  // In a draft, a stretch that lies along a longer one is drawn once.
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

/** The stretches of an earlier path that the present ones have moved away from. */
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
