/**
 * How far the ends that a bridge reaches are from the ends that were asked for: KL(asked ‖ reached), in nats. It is the
 * mean of log asked − log reached over seeded draws from the end that was asked for. A grid would not do, because the end
 * that is reached may be far narrower. A draw costs O(d²) per group of pairs. It is not in the paper.
 */

import { lastLeg, type Bridge } from "../bridge/bridge.ts";
import { posteriorOf } from "../bridge/density.ts";
import type { Mixture } from "../bridge/mixture.ts";
import { averageOver, drawnNodesOf, drawsWithin, type Estimate } from "../sampling/expectation.ts";
import type { Metric } from "./metric.ts";

export type EndMismatch = Readonly<Record<"source" | "target", Estimate>>;

const EXACT = { value: 0, standardError: 0 };

/** `budget` is the number of operations for each end. */
export function endMismatchOf(bridge: Bridge, budget = 2e8): EndMismatch {
  const first = bridge.legs[0];
  const last = lastLeg(bridge);
  if (first.coupling !== "schrodinger") return { source: EXACT, target: EXACT };
  return {
    source: divergence(first.source, first.departure, budget),
    target: divergence(last.target, last.arrival, budget),
  };
}

function divergence(asked: Mixture, reached: Mixture, budget: number): Estimate {
  const nodes = drawnNodesOf(asked, drawsWithin(reached, budget));
  const [ofAsked, ofReached] = [asked, reached].map(posteriorOf);
  const { value, standardError } = averageOver(
    nodes,
    nodes.points.map((point) => ofAsked(point).logDensity - ofReached(point).logDensity),
  );
  // Sampling noise can take the mean below zero, which the divergence never is.
  return { value: Math.max(value, 0), standardError };
}

/** For a number that follows a drag. */
export const QUICK_BUDGET = 1e7;

export const endMismatch: Metric<"endMismatch"> = {
  name: "endMismatch",
  label: "End mismatch",
  meaning:
    "How far the start or the target that is reached lies from the one that was asked for, whichever is further. It is a KL divergence, and is 0 unless the coupling is the Schrödinger bridge.",
  tex: String.raw`\mathrm{KL}(\text{asked} \,\|\, \text{reached})`,
  decimals: 2,
  measure({ bridge }) {
    const { source, target } = endMismatchOf(bridge, QUICK_BUDGET);
    return source.value > target.value ? source : target;
  },
};
