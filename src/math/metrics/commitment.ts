/**
 * Commitment: how much a particle's position tells about its ending, on the present leg. With H for entropy:
 *
 *     commitment(t) = 1 − E H(ρ(X_t)) / H(π)
 *
 * It is 0 while the responsibilities are just the weights, and 1 once every particle's ending is certain. The average
 * is by quadrature or by samples (`sampling/expectation.ts`), within a fixed number of operations.
 *
 * Paper: it discusses commitment under "Terminal look-up law" in section 4, but gives it no number.
 */

import type { Bridge } from "../bridge/bridge.ts";
import { legAt } from "../bridge/cascade.ts";
import { responsibilitiesOf } from "../bridge/density.ts";
import type { Leg } from "../bridge/leg.ts";
import { marginalAt } from "../bridge/marginal.ts";
import { weightsOf, type Mixture } from "../bridge/mixture.ts";
import { sum, type Vector } from "../linalg/vector.ts";
import { averageOver, nodesOf, type Estimate } from "../sampling/expectation.ts";
import type { Metric } from "./metric.ts";
import { COMMITMENT } from "./wording.ts";

/** Operations per time, where it must be sampled. */
const COMMITMENT_BUDGET = 2e5;

const entropyOf = (chances: Vector): number => -sum(chances.map((p) => (p > 0 ? p * Math.log(p) : 0)));

/** Weights are measured by responsibilities, which need several endings and a marginal with a density. */
export const hasModeWeights = (leg: Leg, time: number): boolean =>
  leg.targetCount > 1 && (time > 0 || leg.hasInitialDensity);

/** The mutual information, in nats, between the ending and a position drawn from `mixture`: H(π) − E H(ρ). */
export function informationIn(mixture: Mixture, { target, targetCount }: Leg, budget: number): Estimate {
  if (targetCount === 1) return { value: 0, standardError: 0 };
  const nodes = nodesOf(mixture, budget);
  const responsibilities = responsibilitiesOf(mixture, targetCount);
  const { value, standardError } = averageOver(
    nodes,
    nodes.points.map((point) => entropyOf(responsibilities(point))),
  );
  return { value: entropyOf(weightsOf(target)) - value, standardError };
}

/** Null when there is only one possible ending. */
export function commitmentAt(bridge: Bridge, time: number): Estimate | null {
  const leg = legAt(bridge, time);
  const entropy = entropyOf(weightsOf(leg.target));
  if (entropy <= 0) return null;
  if (time === leg.start && leg.coupling === "independent") return { value: 0, standardError: 0 };
  const { value, standardError } = informationIn(marginalAt(bridge, time), leg, COMMITMENT_BUDGET);
  return { value: value / entropy, standardError: standardError / entropy };
}

export const commitment: Metric<"commitment"> = {
  name: "commitment",
  ...COMMITMENT,
  per: "time",
  measure: ({ bridge }, { time }) => commitmentAt(bridge, time),
};
