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
import { Matrix } from "../linalg/matrix.ts";
import { intervalAt } from "../model.ts";
import type { Integrator } from "../particles/integrator.ts";
import { sizesFor } from "../particles/table-layout.ts";
import { stepLengthOf } from "../particles/time-grid.ts";
import { exact, towardOwnEnd, writeExactRow } from "./exact.ts";

const withoutStiffness = (interval: Coefficients): Coefficients => ({
  ...interval,
  beta: Matrix.zeros(interval.beta.rows),
});

export const uncontrolled: Integrator = {
  ...exact,
  name: "uncontrolled",

  schemeFor: ({ dimension, breaks, intervals, legs: [leg] }) => ({
    ...towardOwnEnd(leg, sizesFor(dimension)),
    needsEnd: false,
    writeRows(table, times) {
      const { F, c, R } = segmentOver(withoutStiffness(intervals[intervalAt(breaks, times[0])]), stepLengthOf(times));
      for (let n = 1; n < times.length; n++) writeExactRow(table, leg, { U: F, G: Matrix.zeros(F.rows), a: c, W: R });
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
