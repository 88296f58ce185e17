/**
 * The process with no control, dX = σ X dt + √κ dW, which the lab shows for comparison on the bridge's own grid and
 * noise. With β = 0 a segment is its transition law N(F x + c, R), so a step is the exact sampler's with G = 0.
 *
 * It does not land on the target, so it is not among the integrators that a user can choose.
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

/** Gives the mean and covariance of the uncontrolled process at any time. */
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
