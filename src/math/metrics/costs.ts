import type { Bridge } from "../bridge/bridge.ts";
import { pullPerStart, steeringAt, type Steering } from "../bridge/control-law.ts";
import { marginalMoments } from "../bridge/marginal.ts";
import { Matrix } from "../linalg/matrix.ts";
import { dot, sum, type Vector } from "../linalg/vector.ts";
import type { Estimate } from "../sampling/expectation.ts";
import { informationIn } from "./commitment.ts";
import { timeNodes } from "./time-quadrature.ts";

export interface Costs {
  /** ∫ E‖X − ν‖² dt */
  readonly guideCost: number;
  /** ∫ E ½ (X − ν)ᵀ β (X − ν) dt */
  readonly potentialCost: number;
  /** E ∫ ‖u‖² / (2κ) dt, each start with its own control. */
  readonly controlEffort: Estimate;
}

const INFORMATION_BUDGET = 2e7;

/**
 * The effort needs no paths. A particle that knew its ending would spend a closed-form effort; by Duncan's theorem,
 * not knowing saves exactly the information that the end point carries about the ending, whatever the protocol.
 * `guideAt` measures the other two costs from a curve instead of from the guide points.
 */
export function costsOf(bridge: Bridge, guideAt?: (time: number) => Vector): Costs {
  let [guideCost, potentialCost, informedEffort] = [0, 0, 0];
  for (const { time, weight } of timeNodes(bridge)) {
    const steering = steeringAt(bridge, time);
    const { beta, nu } = steering.cut.interval;
    const { mean, covariance } = marginalMoments(bridge, steering.pinned);
    const offset = mean.minus(guideAt ? Matrix.column(guideAt(time)) : nu);
    const second = covariance.plus(offset.times(offset.T));
    guideCost += weight * second.trace();
    potentialCost += (weight * dot(beta.toList(), second.toList())) / 2;
    informedEffort += weight * informedPower(bridge, steering);
  }
  const { value, standardError } = informationIn(bridge.target, bridge, INFORMATION_BUDGET);
  return { guideCost, potentialCost, controlEffort: { value: informedEffort - value, standardError } };
}

/** Σ π_k E‖u_k‖² / (2κ), where u_k = κ (pull_k − Λ r + V z) and r and z are independent. */
function informedPower(bridge: Bridge, steering: Steering): number {
  const { G, W } = steering.pinned;
  const perFamily = steering.families.map(({ target, Lambda, pulls }) => {
    const offsets = G.times(target.means.plusEach(bridge.targetMoments.mean.scale(-1)));
    const meanPulls = pulls.minus(Lambda.times(offsets));
    const spread = Lambda.sandwich(W.plus(G.sandwich(target.covariance))).trace();
    return dot(
      target.weights,
      target.weights.map((_, k) => spread + dot(meanPulls.columnAt(k), meanPulls.columnAt(k))),
    );
  });
  const fromStarts = bridge.spread
    ? pullPerStart(bridge, steering).sandwich(bridge.sourceMoments.covariance).trace()
    : 0;
  return (steering.cut.interval.kappa.value * (sum(perFamily) + fromStarts)) / 2;
}
