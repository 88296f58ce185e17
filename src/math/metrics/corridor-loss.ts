/**
 * How badly the cloud misses the corridor, from 0 to 1. With s_j the midpoint of interval j:
 *
 *     L_corr = the mean, over the s_j up to `until`, of 1 − overlap(p_s_j, the corridor's kernel at s_j)
 *
 * It costs one marginal per interval, and can be differentiated.
 *
 * Paper: L_corr in section 6.1 and appendix B.3. It writes t_k for the time, and its numbers are those of the
 * midpoints.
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

/** At the intervals' midpoints up to `until`, with a slack so that rounding never decides. There may be none. */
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
    "How far the cloud strays from the corridor's midline. A particle counts 0 on the midline's point for that time, 0.39 straight across on the drawn edge, and up to 1 beyond. This is the average over the intervals' midpoints, for as long as the corridor counts.",
  tex: String.raw`\operatorname*{mean}_{s_j \le \text{until}} \big(1 - \text{overlap}(s_j)\big)`,
  needs: "a corridor",
  reportKey: "corridorLoss",
  measure: ({ bridge, objective: { corridor, plane } }) => (corridor ? corridorLossOf(bridge, corridor, plane) : null),
};
