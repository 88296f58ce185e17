import type { Matrix } from "../linalg/matrix.ts";
import { dot, minus, plus, softmax, type Vector } from "../linalg/vector.ts";
import type { Bridge, TargetFamily } from "./bridge.ts";
import { cutAt, type Cut } from "./cascade.ts";
import { pin, type Pinned } from "./conditional.ts";
import { logPeak } from "./density.ts";
import { feedbackOf, lambdaPerStart, type Feedback } from "./feedback.ts";
import { marginalMean } from "./marginal.ts";
import { perComponent } from "./mixture.ts";

/**
 * The control of a particle that knows its own start, written around the centre of its cloud so that nothing large
 * cancels, at time 0 or far from the origin. With z the start's offset from the source's mean and r = x − centre − U z:
 *
 *     ρ_k = softmax(level_k + rᵀ (pull_k − ½ Λ_k r))        u = κ (Σ ρ_k (pull_k − Λ_k r) + V z)
 */
export interface Steering {
  readonly cut: Cut;
  readonly pinned: Pinned;
  readonly centre: Matrix;
  readonly families: readonly SteeringFamily[];
}

export interface SteeringFamily extends Feedback {
  readonly target: TargetFamily;
  /** One column per member. */
  readonly pulls: Matrix;
  /** The log of each member's weighted density at r = 0, up to a common constant; −∞ for a zero weight. */
  readonly levels: number[];
}

export function steeringOf(bridge: Bridge, cut: Cut): Steering {
  const pinned = pin(cut.before, cut.after);
  const centre = marginalMean(bridge, pinned);
  const families = bridge.target.map((target): SteeringFamily => {
    const feedback = feedbackOf(target, cut.after);
    const { Lambda, lambda, N } = feedback;
    const levels = cut.time === 0 ? target.weights.map(Math.log) : levelsOf(bridge, target, pinned);
    return { Lambda, lambda, N, target, pulls: lambda.plusEach(Lambda.times(centre).scale(-1)), levels };
  });
  return { cut, pinned, centre, families };
}

export const steeringAt = (bridge: Bridge, time: number): Steering => steeringOf(bridge, cutAt(bridge.cascade, time));

function levelsOf(bridge: Bridge, target: TargetFamily, { G, W }: Pinned): number[] {
  const covariance = W.plus(G.sandwich(target.covariance));
  const offsets = G.times(target.means.plusEach(bridge.targetMoments.mean.scale(-1)));
  const whitened = covariance.solve(offsets);
  const peak = bridge.target.length > 1 ? logPeak(covariance) : 0;
  return target.weights.map(
    (weight, k) => Math.log(weight) + peak - dot(offsets.columnAt(k), whitened.columnAt(k)) / 2,
  );
}

/** V, which is the same for every family. */
export function pullPerStart(bridge: Bridge, { cut, pinned, families: [family] }: Steering): Matrix {
  return lambdaPerStart(bridge, family, cut.after).minus(family.Lambda.times(pinned.U));
}

/** The responsibilities of a particle that started at the source's mean. */
export function steeringShares({ families, centre }: Steering, point: Vector): number[] {
  const r = minus(point, centre.toList());
  const logits = perComponent(
    families.map((family) => ({ ...family.target, family, spring: family.Lambda.apply(r) })),
    ({ family, spring }, k) => family.levels[k] + dot(r, plus(family.pulls.columnAt(k), spring, -0.5)),
  );
  return softmax(logits).shares;
}
