/**
 * The aim that commitment has a given value at time t. Its loss is (commitment(t) − value)². Commitment is measured on
 * the same standard normal nodes as the commitment time. The nodes stay fixed during learning, and each protocol maps
 * them onto its own marginal.
 *
 * With matched coupling, the pairs' weights change with the protocol. Each node is then reweighted by its pair's
 * current weight, divided by that pair's weight when the node was chosen. New nodes are chosen once the weights have
 * changed a lot.
 */

import { instantAt, type Instant } from "../../bridge/instant.ts";
import { marginalOf, type MarginalGroup } from "../../bridge/marginal.ts";
import { weightRowOf, weightsOf } from "../../bridge/mixture.ts";
import { Matrix } from "../../linalg/matrix.ts";
import { RECIPROCAL } from "../../linalg/scalar-functions.ts";
import { arranged, innerProduct, totalOf } from "../../linalg/sums.ts";
import { minus, sum, type Vector } from "../../linalg/vector.ts";
import { commitmentCurve, COMMITMENT_BUDGET, endingEntropyOf } from "../../metrics/commitment.ts";
import { endingEntropies } from "../../metrics/entropy.ts";
import type { TimeSample } from "../../metrics/time-samples.ts";
import { COMMITTED, type CommitmentAim } from "../../objective.ts";
import { placeNodes, standardNodesOf } from "../../sampling/expectation.ts";
import { aimTerm, within } from "./aim.ts";

const TOLERANCE = 0.02;
/** New nodes are chosen once the absolute changes in the pairs' weights add up to more than this. */
const MAX_PLAN_SHIFT = 0.1;

/**
 * The marginal with all pairs, even those that carry no weight, so that each pair keeps its index when the weights
 * change.
 */
const allPairsAt = ({ conditional, leg }: Instant): MarginalGroup[] => marginalOf(conditional, leg.pairs);

function sampleOf({ time, value = COMMITTED }: CommitmentAim, chosenFrom: readonly MarginalGroup[]): TimeSample {
  const nodes = standardNodesOf(chosenFrom, COMMITMENT_BUDGET.fine);
  const chosenWeights = weightsOf(chosenFrom);
  const perWeight = Matrix.row(
    nodes.components.map((pair, n) => nodes.weights[n] && nodes.weights[n] / chosenWeights[pair]),
  );
  const valueAt = (instant: Instant): Matrix => {
    const { leg } = instant;
    const pairs = allPairsAt(instant);
    const weights = arranged(pairs.map((group) => ({ columns: weightRowOf(group), places: group.members })))
      .columnsAt(nodes.components)
      .hadamard(perWeight);
    const entropies = endingEntropies(instant.marginal, leg.targetCount, placeNodes(pairs, nodes));
    const entropy = innerProduct(entropies, weights).scaleBy(totalOf(weights).map(RECIPROCAL));
    const miss = entropy.scale(-1 / endingEntropyOf(leg)).plusIdentity(1 - value);
    return miss.times(miss);
  };
  return { time, weight: 1, valueAt };
}

export const commitmentTerm = aimTerm<CommitmentAim>({
  name: "commitment",
  label: "Commitment",
  quantity: "Commitment",
  samplerOf(aim) {
    let chosen: { weights: Vector; samples: TimeSample[] } | undefined;
    return (bridge) => {
      const pairs = allPairsAt(instantAt(bridge, aim.time));
      const weights = weightsOf(pairs);
      if (!chosen || sum(minus(weights, chosen.weights).map(Math.abs)) > MAX_PLAN_SHIFT)
        chosen = { weights, samples: [sampleOf(aim, pairs)] };
      return chosen.samples;
    };
  },
  read: ({ time, value = COMMITTED }, bridge) =>
    within(TOLERANCE, commitmentCurve(bridge, COMMITMENT_BUDGET.fine)(time)?.value ?? 0, value),
});
