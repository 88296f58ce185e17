/**
 * The aim that commitment has a given value: (commitment(t) − value)². It is measured on the same standard nodes as the
 * commitment time, which stay fixed while the protocol moves them about.
 *
 * A matched plan changes with the protocol. Each node is then reweighted by its pair's weight now over that when it was
 * chosen, and new nodes are chosen once the plan has moved far.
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
/** The sum of the changes in the pairs' weights, past which the nodes are chosen anew. */
const MAX_PLAN_SHIFT = 0.1;

/** With every pair, so that each keeps its number when the plan changes. */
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
