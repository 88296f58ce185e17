/**
 * The process with no control, dX = σ X dt + √κ dW. The lab shows it for comparison, using the same time grid and the
 * same noise as the bridge. With β = 0, a segment is this process's transition distribution N(F x + c, R). A step can
 * therefore reuse the exact sampler's kernel, with the pull G toward the end set to 0.
 *
 * The uncontrolled process does not land on the target, so it is not among the integrators that a user can choose.
 */

import type { Bridge } from "../bridge/bridge.ts";
import { buildCascade, segmentBefore } from "../bridge/cascade.ts";
import type { Moments } from "../bridge/mixture.ts";
import { segmentOver, type Coefficients } from "../bridge/segment.ts";
import { stepsTowardOwnEnd, writeExactRow } from "../fields/own-start.ts";
import { Matrix } from "../linalg/matrix.ts";
import { intervalAt } from "../model.ts";
import { originOf } from "../stepping/table-layout.ts";
import { stepLengthOf } from "../stepping/time-grid.ts";
import { exact } from "./exact.ts";
import type { Integrator } from "./integrator.ts";

const withoutStiffness = (interval: Coefficients): Coefficients => ({
  ...interval,
  beta: Matrix.zeros(interval.beta.rows),
});

export const uncontrolled: Integrator = {
  ...exact,
  name: "uncontrolled",

  schemeFor: ({ bridge }) => ({
    ...stepsTowardOwnEnd(bridge),
    needsEnd: false,
    rowsAt(times) {
      const interval = withoutStiffness(bridge.intervals[intervalAt(bridge.breaks, times[0])]);
      const { F, c, R } = segmentOver(interval, stepLengthOf(times));
      return (table) => writeExactRow(table, originOf(bridge), { U: F, G: Matrix.zeros(F.rows), a: c, W: R });
    },
  }),
};

/** Returns a function that gives the mean and covariance of the uncontrolled process at any time. */
export function uncontrolledMomentsOf({
  breaks,
  intervals,
  legs: [{ sourceMoments }],
}: Bridge): (time: number) => Moments {
  const free = buildCascade(breaks, intervals.map(withoutStiffness));
  return (time) => {
    const { F, R } = segmentBefore(free, time);
    return { mean: F.times(sourceMoments.mean), covariance: F.sandwich(sourceMoments.covariance).plus(R) };
  };
}
