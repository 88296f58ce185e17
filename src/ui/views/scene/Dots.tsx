/** Draws points that the user supplied, over the density. */

import type { ReactNode } from "react";
import { rowsOf } from "../../../math/linalg/vector.ts";
import type { Plane } from "../../foundation/geometry/plane.ts";

/** Points at one time, stored row after row in `x`. If `t` is absent, they belong to the final time. */
interface TimedPoints {
  readonly t?: number;
  readonly x: Float64Array;
}

export const MAX_DOTS = 3000;
/**
 * Points are shown while their time is within this fraction of the horizon of the current time. A training batch has
 * few points at each time, so it gets a wider window.
 */
const NEAR = { paths: 0.01, batch: 0.05 };

export function slicesNear(
  { slices, isBatch }: { readonly slices: readonly TimedPoints[]; readonly isBatch: boolean },
  time: number,
  horizon: number,
): TimedPoints[] {
  const gap = ({ t = horizon }: TimedPoints): number => Math.abs(t - time);
  return slices
    .filter((slice) => gap(slice) <= NEAR[isBatch ? "batch" : "paths"] * horizon)
    .sort((a, b) => gap(a) - gap(b))
    .slice(0, isBatch ? MAX_DOTS : 1);
}

export function Dots({
  slices,
  plane,
  horizon,
}: {
  readonly slices: readonly TimedPoints[];
  readonly plane: Plane;
  readonly horizon: number;
}): ReactNode {
  const dimension = plane.viewport.axes[0].length;
  const dots = slices.flatMap(({ t = horizon, x }) =>
    rowsOf(x.subarray(0, MAX_DOTS * dimension), dimension).map((point) => plane.project(point, t)),
  );
  return dots.length > 0 && <path className="submission" d={plane.dots(dots.slice(0, MAX_DOTS))} />;
}
