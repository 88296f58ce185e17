/**
 * The commitment time: when commitment first reaches ½, on any leg. A scan brackets it, and false position closes in, from
 * some thirty commitments in all. Where those are sampled, the time's error is theirs over their slope.
 *
 * It is not in the paper.
 */

import type { Bridge } from "../bridge/bridge.ts";
import { memoised } from "../linalg/memoised.ts";
import { linspace } from "../linalg/vector.ts";
import { COMMITTED } from "../objective.ts";
import type { Estimate } from "../sampling/expectation.ts";
import { arrivalOf, commitmentCurve, COMMITMENT_BUDGET, endingEntropyOf } from "./commitment.ts";
import type { Metric } from "./metric.ts";

const SCAN_POINTS = 17;
const MAX_STEPS = 100;
/** In commitment, unless a twentieth of its standard error is more. */
const TOLERANCE = 1e-9;

/** Null if commitment never gets there, or is not defined. */
export function commitmentTimeOf(bridge: Bridge): Estimate | null {
  const [coarse, fine] = [COMMITMENT_BUDGET.coarse, COMMITMENT_BUDGET.fine].map((budget) => {
    const curve = commitmentCurve(bridge, budget);
    return memoised((time: number): Estimate => curve(time) ?? { value: 0, standardError: 0 });
  });
  const reaches = (time: number): boolean => {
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

/** The Illinois form of false position: an end that stays twice has its excess halved, so that both ends close in. */
function crossing(commitmentAt: (time: number) => Estimate, from: number, to: number): Estimate {
  const excessAt = (time: number): Estimate & { time: number } => {
    const { value, standardError } = commitmentAt(time);
    return { time, value: value - COMMITTED, standardError };
  };
  let [other, latest] = [excessAt(from), excessAt(to)];
  for (let n = 0; n < MAX_STEPS && Math.abs(latest.value) > Math.max(TOLERANCE, latest.standardError / 20); n++) {
    const next = excessAt(latest.time + (latest.value * (other.time - latest.time)) / (latest.value - other.value));
    other = next.value * latest.value < 0 ? latest : { ...other, value: other.value / 2 };
    latest = next;
  }
  if (latest.standardError === 0) return { value: latest.time, standardError: 0 };
  const step = (latest.time - from) / 20;
  const slope = (latest.value - excessAt(latest.time - step).value) / step;
  return { value: latest.time, standardError: Math.min(Math.abs(latest.standardError / slope), to - from) };
}

export const commitmentTime: Metric<"commitmentTime"> = {
  name: "commitmentTime",
  label: "Commitment time",
  meaning:
    "When commitment first reaches ½: a particle's position then tells half of all there is to know of its ending.",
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
