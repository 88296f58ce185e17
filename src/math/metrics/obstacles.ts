/**
 * How much the cloud runs into the obstacles: (1/T) ∫ overlap(p_t, obstacle) dt for each, by the midpoint rule.
 * It costs one marginal per sample of time, and can be differentiated. It is not in the paper.
 */

import type { Bridge } from "../bridge/bridge.ts";
import { evenSplits } from "../bridge/cascade.ts";
import { Instant } from "../bridge/instant.ts";
import type { Leg } from "../bridge/leg.ts";
import type { Mixture } from "../bridge/mixture.ts";
import { Matrix } from "../linalg/matrix.ts";
import { linspace, minus, norm, range, type Vector } from "../linalg/vector.ts";
import { midpointsOf } from "../model.ts";
import { type CoordinatePlane, type Objective, type Obstacle } from "../objective.ts";
import type { Metric } from "./metric.ts";
import { overlapOf } from "./overlap.ts";
import { sumOver, type TimeSample } from "./time-samples.ts";

/** Bounds on the number of sampled times per interval. */
const SAMPLES = { fewest: 4, most: 1024 };
/**
 * The farthest that a component near an obstacle may move between two sampled times. The unit is the standard deviation
 * given by the sum of the component's and the obstacle's covariances.
 */
const STRIDE = 1;
/** A component counts as near an obstacle within this distance, in the same unit as `STRIDE`. */
const REACH = 5;

/** One interval of one leg. */
interface Stretch {
  readonly leg: Leg;
  readonly from: number;
  readonly to: number;
}

const stretchesOf = ({ legs }: Bridge): Stretch[] =>
  legs.flatMap((leg) => leg.cascade.breaks.slice(1).map((to, k) => ({ leg, from: leg.cascade.breaks[k], to })));

function marginalsAt({ leg }: Stretch, plane: CoordinatePlane, times: Vector): Mixture[] {
  return evenSplits(leg.cascade, times).map((split) => new Instant(leg, split).marginalIn(plane));
}

const edgesOf = ({ from, to }: Stretch, count: number): number[] => linspace(from, to, count + 1);

export const overlapWith =
  ({ position, covariance }: Obstacle, plane: CoordinatePlane) =>
  (instant: Instant): Matrix =>
    overlapOf(instant.marginalIn(plane), { centre: position, covariance });

/**
 * The samples for an average over time by the midpoint rule. Stretch k, which is one interval of one leg, gets
 * `counts[k]` samples.
 */
export function obstacleSamples(bridge: Bridge, valueAt: TimeSample["valueAt"], counts: Vector): TimeSample[] {
  return stretchesOf(bridge).flatMap((stretch, k) => {
    const weight = (stretch.to - stretch.from) / counts[k] / bridge.horizon;
    return midpointsOf(edgesOf(stretch, counts[k])).map((time) => ({ time, weight, valueAt }));
  });
}

/**
 * For each interval of each leg, a number of sampled times that is large enough that no component of the cloud can jump
 * over an obstacle between two of them.
 */
export function obstacleSampling(bridge: Bridge, { obstacles, plane }: Objective, atLeast: Vector = []): number[] {
  if (obstacles.length === 0) return [];
  return stretchesOf(bridge).map((stretch, k) => {
    const tooFew = (count: number): boolean => {
      const marginals = marginalsAt(stretch, plane, edgesOf(stretch, count));
      return range(count).some((n) =>
        obstacles.some((obstacle) => couldJump(marginals[n], marginals[n + 1], obstacle)),
      );
    };
    let count = atLeast[k] ?? SAMPLES.fewest;
    while (count < SAMPLES.most && tooFew(count)) count *= 2;
    return count;
  });
}

function couldJump(earlier: Mixture, later: Mixture, { position, covariance }: Obstacle): boolean {
  const origin = Matrix.column(position).scale(-1);
  return earlier.some((group, index) =>
    [group, later[index]].some((atEnd) => {
      const whiten = atEnd.covariance.plus(Matrix.fromRows(covariance)).cholesky().inverse();
      const [from, to] = [group, later[index]].map(({ means }) => whiten.times(means.outerSum(origin)));
      return group.weights.some((weight, j) => {
        const stride = norm(minus(to.columnAt(j), from.columnAt(j)));
        return weight > 0 && stride > STRIDE && norm(from.columnAt(j)) - stride < REACH;
      });
    }),
  );
}

export const obstacleLoss: Metric<"obstacleLoss"> = {
  name: "obstacleLoss",
  label: "Obstacle loss",
  meaning:
    "The cloud's overlap with each obstacle, averaged over time and added up over the obstacles. The obstacles' weights are ignored. Lower is better.",
  reportKey: "obstacleLoss",
  measure({ bridge, objective }) {
    const { obstacles, plane } = objective;
    if (obstacles.length === 0) return null;
    const counts = obstacleSampling(bridge, objective);
    return sumOver(
      bridge,
      obstacles.flatMap((obstacle) => obstacleSamples(bridge, overlapWith(obstacle, plane), counts)),
    );
  },
};
