/** The aim that the cloud passes through a point. Its loss, E‖X_t − position‖², both moves the cloud and narrows it. */

import { momentsAt } from "../../bridge/marginal.ts";
import { Matrix } from "../../linalg/matrix.ts";
import { largest, minus, norm } from "../../linalg/vector.ts";
import { secondMoment } from "../../metrics/costs.ts";
import type { PassAim } from "../../objective.ts";
import { aimTerm, traceOver, within } from "./aim.ts";
import { fixedSampler } from "./term.ts";

/**
 * The aim is met if the cloud's mean is close enough to the point: within `deviation` times the cloud's standard
 * deviation, or within `way` times the distance from the point to the farthest mean of the source, a waypoint or the
 * target.
 */
const TOLERANCE = { deviation: 0.5, way: 0.02 };

export const passTerm = aimTerm<PassAim>({
  name: "pass",
  label: "Pass a point",
  quantity: "The mean's distance from the point",
  samplerOf({ time, position }, { problem }) {
    const trace = traceOver(problem);
    const point = Matrix.column(position);
    return fixedSampler([{ time, weight: 1, valueAt: ({ moments }) => trace(secondMoment(moments, point)) }]);
  },
  read({ time, position }, bridge) {
    const distanceTo = (point: Matrix): number => norm(minus(point.toList(), position));
    const { mean, covariance } = momentsAt(bridge, time);
    const ends = bridge.legs.flatMap(({ sourceMoments, targetMoments }) => [sourceMoments.mean, targetMoments.mean]);
    const tolerance = Math.max(
      TOLERANCE.deviation * Math.sqrt(covariance.trace() / bridge.dimension),
      TOLERANCE.way * largest(ends.map(distanceTo)),
    );
    return within(tolerance, distanceTo(mean), 0);
  },
});
