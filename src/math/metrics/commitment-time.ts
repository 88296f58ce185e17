/**
 * The commitment time is the first time at which commitment reaches ½, on any leg. A scan over time brackets it, and
 * the method of false position refines it, using about thirty evaluations of commitment in all. If commitment is
 * estimated by sampling, the standard error of the time is the standard error of commitment divided by its slope.
 *
 * It is not in the paper.
 */

import type { Bridge } from "../bridge/bridge.ts";
import { memoised } from "../linalg/memoised.ts";
import { linspace } from "../linalg/vector.ts";
import { COMMITTED } from "../objective.ts";
import type { Estimate } from "../sampling/expectation.ts";
import { arrivalOf, commitmentCurve, COMMITMENT_BUDGET, endingEntropyOf } from "./commitment.ts";
import { rootBetween } from "./false-position.ts";
import type { Metric, OnProgress } from "./metric.ts";

const SCAN_POINTS = 17;
/**
 * The search stops when commitment is within this distance of ½, or within a twentieth of its standard error if that is
 * larger.
 */
const TOLERANCE = 1e-9;

/** Returns null if commitment never reaches ½, or is not defined. */
export function commitmentTimeOf(bridge: Bridge, onProgress?: OnProgress): Estimate | null {
  const [coarse, fine] = [COMMITMENT_BUDGET.coarse, COMMITMENT_BUDGET.fine].map((budget) => {
    const curve = commitmentCurve(bridge, budget);
    return memoised((time: number): Estimate => curve(time) ?? { value: 0, standardError: 0 });
  });
  const reaches = (time: number): boolean => {
    onProgress?.(time / bridge.horizon);
    const { value, standardError } = coarse(time);
    return value + 4 * standardError >= COMMITTED && fine(time).value >= COMMITTED;
  };
  for (const leg of bridge.legs.filter((leg) => endingEntropyOf(leg) > 0)) {
    const times = linspace(leg.start, arrivalOf(bridge, leg), SCAN_POINTS);
    const first = times.findIndex(reaches);
    if (first === 0) return { value: leg.start, standardError: 0 };
    if (first > 0) return crossing(fine, times[first - 1], times[first]);
  }
  return null;
}

/** Finds where commitment crosses ½ between two times. `commitmentAt` must be memoised, because times are repeated. */
function crossing(commitmentAt: (time: number) => Estimate, from: number, to: number): Estimate {
  const excessAt = (time: number): number => commitmentAt(time).value - COMMITTED;
  const isFar = (time: number): boolean =>
    Math.abs(excessAt(time)) > Math.max(TOLERANCE, commitmentAt(time).standardError / 20);
  const time = rootBetween(excessAt, from, to, (latest) => !isFar(latest));
  const { standardError } = commitmentAt(time);
  if (standardError === 0) return { value: time, standardError: 0 };
  const step = (time - from) / 20;
  const slope = (excessAt(time) - excessAt(time - step)) / step;
  return { value: time, standardError: Math.min(Math.abs(standardError / slope), to - from) };
}

export const commitmentTime: Metric<"commitmentTime"> = {
  name: "commitmentTime",
  label: "Commitment time",
  meaning:
    "The time at which commitment first reaches ½. At that time, knowing a particle's position removes half of the uncertainty about its ending.",
  reportKey: "commitmentTime",
  reportedFlat: true,
  measure: ({ once }) => once(commitmentTimeOf),
  whyAbsent({ bridge, once }) {
    if (once(commitmentTimeOf)) return undefined;
    return bridge.legs.some((leg) => endingEntropyOf(leg) > 0)
      ? "The endings overlap so much that commitment never reaches ½."
      : "With one ending there is nothing to commit to.";
  },
};
