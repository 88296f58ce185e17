import type { Losses } from "../../../math/learning/loss.ts";
import { Matrix } from "../../../math/linalg/matrix.ts";
import { dot, minus, type Vector } from "../../../math/linalg/vector.ts";
import { midpointsOf, type Protocol } from "../../../math/model.ts";
import { blockInPlane, EMPTY_OBJECTIVE, inPlane, midlineAt, type Corridor } from "../../../math/objective.ts";
import type { Series } from "./series.ts";

export function lossSeries(history: readonly Losses[], keys: readonly (keyof Losses)[]): Series[] {
  return keys.map((name, tone) => ({
    name,
    tone,
    points: history.map((losses, step) => ({ x: step, y: losses[name] ?? 0 })),
  }));
}

/**
 * Expresses a protocol in the paper's parameters: each guide point's offset from the corridor's midline, and the
 * stiffness across the corridor.
 */
export function protocolSeries(
  { breaks, intervals }: Protocol,
  corridor: Corridor,
  plane = EMPTY_OBJECTIVE.plane,
): Record<"offsets" | "stiffness", Series> {
  const frames = midpointsOf(breaks).map((time) => midlineAt(corridor, time));
  const steps = (name: string, values: Vector): Series => ({
    name,
    style: "steps",
    points: breaks.map((x, k) => ({ x, y: values[Math.min(k, values.length - 1)] })),
  });
  // Round to 12 decimals. Otherwise, if all the offsets are zero, the chart would zoom in on their rounding errors.
  const offsets = frames.map(({ position, normal }, k) =>
    Number(dot(minus(inPlane(plane, intervals[k].nu), position), normal).toFixed(12)),
  );
  return {
    offsets: steps("offset", offsets),
    stiffness: steps(
      "stiffness",
      frames.map(({ normal }, k) => dot(normal, Matrix.fromRows(blockInPlane(plane, intervals[k].beta)).apply(normal))),
    ),
  };
}
