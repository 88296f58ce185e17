/**
 * How badly the cloud misses the corridor, from 0 to 1. With s_j the midpoint of interval j:
 *
 *     L_corr = the mean, over the s_j up to `until`, of 1 − overlap(p_s_j, the corridor's kernel at s_j)
 *
 * It costs one marginal per interval, and can be differentiated.
 *
 * Paper: L_corr in section 6.1 and appendix B.3. The paper writes t_k for the time, but its published numbers come from
 * the intervals' midpoints.
 */

import type { Bridge } from "../bridge/bridge.ts";
import type { Instant } from "../bridge/instant.ts";
import type { Matrix } from "../linalg/matrix.ts";
import type { Vector } from "../linalg/vector.ts";
import { midpointsOf } from "../model.ts";
import { corridorKernel, EMPTY_OBJECTIVE, type CoordinatePlane, type Corridor } from "../objective.ts";
import type { Metric } from "./metric.ts";
import { overlapOf } from "./overlap.ts";
import { sumOver, type TimeSample } from "./time-samples.ts";

/**
 * One sample at each interval's midpoint up to `until`, so the list may be empty. A small slack keeps rounding errors
 * from deciding whether a midpoint is included.
 */
export function corridorSamples(corridor: Corridor, plane: CoordinatePlane, breaks: Vector): TimeSample[] {
  const times = midpointsOf(breaks).filter((time) => time <= corridor.until + 1e-9);
  return times.map((time) => {
    const kernel = corridorKernel(corridor, time);
    const valueAt = (instant: Instant): Matrix => overlapOf(instant.marginalIn(plane), kernel).scale(-1).plusIdentity();
    return { time, weight: 1 / times.length, valueAt };
  });
}

export const corridorLossOf = (bridge: Bridge, corridor: Corridor, plane = EMPTY_OBJECTIVE.plane): number =>
  sumOver(bridge, corridorSamples(corridor, plane, bridge.breaks));

export const corridorLoss: Metric<"corridorLoss"> = {
  name: "corridorLoss",
  label: "Corridor loss",
  meaning:
    "How far the cloud strays from the corridor's midline. A particle scores 0 if it is at the midline's point for that time, 0.39 if it is level with that point but on the corridor's drawn edge, and up to 1 further out. The loss is the average score at the intervals' midpoints, up to the time at which the corridor stops counting.",
  tex: String.raw`\operatorname*{mean}_{s_j \le \text{until}} \big(1 - \text{overlap}(s_j)\big)`,
  needs: "a corridor",
  reportKey: "corridorLoss",
  measure: ({ bridge, objective: { corridor, plane } }) => (corridor ? corridorLossOf(bridge, corridor, plane) : null),
};
