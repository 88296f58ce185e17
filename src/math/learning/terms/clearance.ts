/**
 * The loss term for an obstacle that states a risk limit. Distances are in the obstacle's standard deviations. Let pair
 * j of the cloud have its mean at the distance m from the obstacle's centre, and the standard deviation s in the
 * direction of that centre. The pair's clearance is z = (m − 2) / s, and
 *
 *     intrusion(t) = log²(1 + Σ_j Π_j exp(−k (z_j − margin)))
 *
 * The intrusion is a soft maximum, over the pairs, of how far the clearance falls short of the margin. It is averaged
 * over time, with a weight so large that even a very fast path through the obstacle is expensive. Once the margin is
 * kept, the intrusion fades. A second term, the detour, then pulls the cloud back toward its direct route.
 * `risk-learner.ts` finds the margin that meets the risk limit. This is not in the paper.
 */

import type { Instant } from "../../bridge/instant.ts";
import { weightRowOf } from "../../bridge/mixture.ts";
import { Matrix } from "../../linalg/matrix.ts";
import { EXP, LOG, RECIPROCAL, SQUARE_ROOT } from "../../linalg/scalar-functions.ts";
import { innerProduct, sumOf } from "../../linalg/sums.ts";
import type { Vector } from "../../linalg/vector.ts";
import { whitenerOf } from "../../metrics/risk.ts";
import type { TimeSample } from "../../metrics/time-samples.ts";
import { OBSTACLE_RADIUS, type CoordinatePlane, type Obstacle } from "../../objective.ts";

/** Where the cloud's mean should be in the plane at one time. */
export interface RoutePoint {
  readonly time: number;
  readonly position: Vector;
}

/** How one run of the optimiser treats the obstacles that state a risk limit. */
export interface Avoidance {
  /** The clearance to keep from each obstacle, in standard deviations of the cloud. */
  readonly margins: Vector;
  /**
   * The route that the cloud would take without these obstacles, and the unit of length for measuring a detour from
   * that route.
   */
  readonly direct?: { readonly route: readonly RoutePoint[]; readonly unit: number };
  /**
   * If set, the loss term of obstacle number `obstacle` only pulls the cloud's mean to this point. That chooses the
   * side on which the cloud passes the obstacle.
   */
  readonly side?: RoutePoint & { readonly obstacle: number };
}

export const DETOUR_WEIGHT = 10;
export const CLEARANCE_WEIGHT = 100;
/**
 * The sharpness k in the formula for the intrusion. At the usual margins, a Gaussian's tail falls at about this rate.
 */
const SHARPNESS = 2.5;
/**
 * Small lower limits, in the obstacle's standard deviations. `deviation` keeps the clearance finite when the cloud is a
 * point, and `distance` keeps it smooth at the obstacle's centre.
 */
const LEAST = { deviation: 0.05, distance: 0.01 };

/** Roughly the number of standard deviations beyond which a Gaussian's tail has the probability `risk`. */
export const deviationsFor = (risk: number): number => Math.sqrt(-2 * Math.log(risk));

/**
 * The first guess at an obstacle's margin. One standard deviation is subtracted, because the soft edge of the loss term
 * keeps the cloud about that much further away than the margin.
 */
export const firstMarginFor = ({ risk = 1 }: Obstacle): number => deviationsFor(risk) - 1;

const plusNumber = (row: Matrix, value: number): Matrix => row.outerSum(Matrix.scalar(value));

export function intrusionInto(
  obstacle: Obstacle,
  plane: CoordinatePlane,
  margin: number,
): (instant: Instant) => Matrix {
  const whiten = whitenerOf(obstacle);
  const origin = Matrix.column(obstacle.position).scale(-1);
  return (instant) => {
    const parts = instant.marginalIn(plane).map((group) => {
      const offsets = whiten.times(group.means.outerSum(origin));
      const squares = plusNumber(offsets.hadamard(offsets).columnSums(), LEAST.distance ** 2);
      const toward = offsets
        .hadamard(whiten.sandwich(group.covariance).times(offsets))
        .columnSums()
        .hadamard(squares.map(RECIPROCAL));
      const deviations = plusNumber(toward, LEAST.deviation ** 2).map(SQUARE_ROOT);
      const clearances = plusNumber(squares.map(SQUARE_ROOT), -OBSTACLE_RADIUS).hadamard(deviations.map(RECIPROCAL));
      return innerProduct(plusNumber(clearances, -margin).scale(-SHARPNESS).map(EXP), weightRowOf(group));
    });
    const shortfall = sumOf(parts).plusIdentity().map(LOG);
    return shortfall.hadamard(shortfall);
  };
}

/**
 * Time samples that add up to the mean squared distance between the cloud's mean and the route's points. Distances are
 * measured in multiples of `unit`.
 */
export const missesOf = (route: readonly RoutePoint[], plane: CoordinatePlane, unit: number): TimeSample[] =>
  route.map(({ time, position }) => ({
    time,
    weight: 1 / (route.length * unit ** 2),
    valueAt({ moments }) {
      const miss = moments.mean.T.columnsAt(plane).minus(Matrix.row(position));
      return innerProduct(miss, miss);
    },
  }));

/** Half of the obstacle's widest extent, roughly. */
export const radiusOf = ({ covariance }: Obstacle): number =>
  OBSTACLE_RADIUS * Math.sqrt(Math.max(covariance[0][0], covariance[1][1]));
