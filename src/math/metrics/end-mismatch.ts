/**
 * How far the start and end distributions that a bridge reaches are from those that the problem asks for: KL(asked ‖
 * reached), in nats. It is the mean of log asked − log reached over seeded samples of the asked distribution. A grid
 * would be inaccurate, because the reached distribution may be far narrower. A sample costs O(d²) per group of pairs.
 * This metric is not in the paper.
 */

import { lastLeg, type Bridge } from "../bridge/bridge.ts";
import { posteriorOf } from "../bridge/density.ts";
import type { Mixture } from "../bridge/mixture.ts";
import { averageOver, drawnNodesOf, drawsWithin, type Estimate } from "../sampling/expectation.ts";
import type { Metric } from "./metric.ts";

export type EndMismatch = Readonly<Record<"source" | "target", Estimate>>;

const EXACT = { value: 0, standardError: 0 };

/** `budget` is the number of operations allowed for the source, and again for the target. */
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
  // Sampling noise can make the mean negative, but a divergence is never negative.
  return { value: Math.max(value, 0), standardError };
}

/** A budget of operations that is small enough for the mismatch to be updated during a drag. */
export const QUICK_BUDGET = 1e7;

export const endMismatch: Metric<"endMismatch"> = {
  name: "endMismatch",
  label: "End mismatch",
  meaning:
    "How much the cloud's actual start or end differs from the source or target that you asked for, whichever differs more. The difference is a KL divergence. It is 0 unless the coupling is the Schrödinger bridge.",
  tex: String.raw`\mathrm{KL}(\text{asked} \,\|\, \text{reached})`,
  decimals: 2,
  measure({ bridge }) {
    const { source, target } = endMismatchOf(bridge, QUICK_BUDGET);
    return source.value > target.value ? source : target;
  },
};
