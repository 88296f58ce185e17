import { hasDensityAt, type Bridge } from "../bridge/bridge.ts";
import { responsibilitiesOf } from "../bridge/density.ts";
import { marginalAt } from "../bridge/marginal.ts";
import { weightsOf, type Mixture } from "../bridge/mixture.ts";
import { sum, type Vector } from "../linalg/vector.ts";
import { averageOver, nodesOf, type Estimate } from "../sampling/expectation.ts";

const COMMITMENT_BUDGET = 2e5;

const entropyOf = (shares: Vector): number => -sum(shares.map((share) => (share > 0 ? share * Math.log(share) : 0)));

/** Weights are measured by responsibilities, which need several endings and a marginal with a density. */
export const hasModeWeights = (bridge: Bridge, time: number): boolean =>
  bridge.targetCount > 1 && hasDensityAt(bridge, time);

/** What a position drawn from `mixture` tells about the ending, in nats: entropy of π − E[entropy of ρ]. */
export function informationIn(mixture: Mixture, { target, targetCount }: Bridge, budget: number): Estimate {
  if (targetCount === 1) return { value: 0, standardError: 0 };
  const nodes = nodesOf(mixture, budget);
  const responsibilities = responsibilitiesOf(mixture, targetCount);
  const { value, standardError } = averageOver(
    nodes,
    nodes.points.map((point) => entropyOf(responsibilities(point))),
  );
  return { value: entropyOf(weightsOf(target)) - value, standardError };
}

/** From 0, when a position says nothing about the ending, to 1. Null when there is only one possible ending. */
export function commitmentAt(bridge: Bridge, time: number): Estimate | null {
  const entropy = entropyOf(weightsOf(bridge.target));
  if (entropy <= 0) return null;
  if (time === 0) return { value: 0, standardError: 0 };
  const { value, standardError } = informationIn(marginalAt(bridge, time), bridge, COMMITMENT_BUDGET);
  return { value: value / entropy, standardError: standardError / entropy };
}
