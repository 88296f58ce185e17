import { smallest, type Vector } from "../../../math/linalg/vector.ts";
import { horizonOf } from "../../../math/model.ts";
import type { Problem } from "../../../problem/problem.ts";
import { timeScaleOf } from "../../foundation/text/time-scale.ts";

/**
 * Adjusts a filmstrip's times, given as fractions of the horizon, so that the filmstrip shows the waypoints. Each
 * waypoint replaces the nearest time, except that 0 and 1 are kept. If the problem's times are dates, the other times
 * are rounded.
 */
export function onWaypoints(shares: Vector, problem: Problem): Vector {
  const horizon = horizonOf(problem.protocol);
  const { rounded } = timeScaleOf(problem);
  const inner = shares.filter((share) => share > 0 && share < 1);
  const free = new Set(
    problem.dataUnits?.time?.date ? inner.map((share) => rounded(share * horizon) / horizon) : inner,
  );
  const moved = problem.waypoints.slice(0, free.size).map(({ time }) => time / horizon);
  for (const share of moved) {
    const distances = [...free].map((other) => Math.abs(other - share));
    free.delete([...free][distances.indexOf(smallest(distances))]);
  }
  return [...shares.filter((share) => share === 0 || share === 1), ...free, ...moved].sort((a, b) => a - b);
}
