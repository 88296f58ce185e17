/**
 * Commitment: how much a particle's position reveals about its ending, on the current leg. With H for entropy:
 *
 *     commitment(t) = 1 − E H(ρ(X_t)) / H(π)
 *
 * Commitment is 0 while the responsibilities equal the endings' weights, and 1 once every particle's ending is certain.
 * The average is computed by quadrature or sampling (`sampling/expectation.ts`), within a fixed number of operations.
 *
 * Paper: section 4 discusses commitment under "Terminal look-up law", but does not define a number for it.
 */

import type { Bridge } from "../bridge/bridge.ts";
import { legAt } from "../bridge/cascade.ts";
import { responsibilitiesOf, type MixtureWithEndings } from "../bridge/density.ts";
import type { Leg } from "../bridge/leg.ts";
import { marginalAt } from "../bridge/marginal.ts";
import { weightsOf } from "../bridge/mixture.ts";
import { Matrix } from "../linalg/matrix.ts";
import {
  averageOver,
  placeNodes,
  standardNodesOf,
  type Estimate,
  type StandardNodes,
} from "../sampling/expectation.ts";
import { columnEntropies, entropyOf } from "./entropy.ts";
import type { Metric } from "./metric.ts";
import { COMMITMENT } from "./wording.ts";

/**
 * The number of operations allowed for one commitment, if it must be estimated by sampling. Curves use `coarse`. The
 * commitment time and the aims of learning use `fine`.
 */
export const COMMITMENT_BUDGET = { coarse: 2e5, fine: 2e6 };

/** H(π), the entropy of the endings' weights. Commitment is defined on a leg only if this is positive. */
export const endingEntropyOf = ({ target }: Leg): number => entropyOf(weightsOf(target));

/**
 * Whether the endings' weights can be measured from particles at this time. They are measured by averaging
 * responsibilities, which needs several endings and a marginal that has a density.
 */
export const hasModeWeights = (leg: Leg, time: number): boolean =>
  leg.targetCount > 1 && (time > 0 || leg.hasInitialDensity);

/** The mutual information, in nats, between the ending and a position drawn from `mixture`: H(π) − E H(ρ). */
export function informationIn(mixture: MixtureWithEndings, leg: Leg, nodes: StandardNodes): Estimate {
  if (leg.targetCount === 1) return { value: 0, standardError: 0 };
  const chances = placeNodes(mixture, nodes).T.toRows().map(responsibilitiesOf(mixture, leg.targetCount));
  const { value, standardError } = averageOver(nodes, columnEntropies(Matrix.fromColumns(chances)).toList());
  return { value: endingEntropyOf(leg) - value, standardError };
}

/**
 * Returns a function that gives the commitment at any time, or null where there is only one possible ending. All times
 * on one leg use the same quadrature nodes or samples, so the result is smooth in time.
 */
export function commitmentCurve(bridge: Bridge, budget = COMMITMENT_BUDGET.coarse): (time: number) => Estimate | null {
  const nodes = new Map<Leg, StandardNodes>();
  return (time) => {
    const leg = legAt(bridge, time);
    const entropy = endingEntropyOf(leg);
    if (entropy <= 0) return null;
    if (time === leg.start && leg.coupling === "independent") return { value: 0, standardError: 0 };
    const marginal = marginalAt(bridge, time);
    const own = nodes.get(leg) ?? standardNodesOf(marginal, budget);
    nodes.set(leg, own);
    const { value, standardError } = informationIn(marginal, leg, own);
    return { value: value / entropy, standardError: standardError / entropy };
  };
}

/**
 * The last time that still belongs to a leg. A waypoint's own time belongs to the next leg, so this lies just before
 * it.
 */
export const arrivalOf = ({ horizon }: Bridge, { start, end }: Leg): number =>
  end === horizon ? end : end - 1e-6 * (end - start);

export const commitment: Metric<"commitment"> = {
  name: "commitment",
  ...COMMITMENT,
  per: "time",
  measure: ({ bridge }, { time }) => commitmentCurve(bridge)(time),
};
