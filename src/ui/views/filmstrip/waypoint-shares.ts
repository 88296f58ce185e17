import { smallest, type Vector } from "../../../math/linalg/vector.ts";
import { horizonOf, type BridgeProblem } from "../../../math/model.ts";

/** Shares of the horizon, with the nearest ones moved onto the waypoints. The start and the end stay. */
export function onWaypoints(shares: Vector, problem: BridgeProblem): Vector {
  const free = new Set(shares.filter((share) => share > 0 && share < 1));
  const moved = problem.waypoints.slice(0, free.size).map(({ time }) => time / horizonOf(problem.protocol));
  if (moved.length === 0) return shares;
  for (const share of moved) {
    const distances = [...free].map((other) => Math.abs(other - share));
    free.delete([...free][distances.indexOf(smallest(distances))]);
  }
  return [...shares.filter((share) => share === 0 || share === 1 || free.has(share)), ...moved].sort((a, b) => a - b);
}
