/**
 * What learning minimises for an obstacle that states a risk. In the obstacle's own units, let a pair of the cloud have its
 * mean at the distance m from the centre, and the standard deviation s toward it. Its clearance is z = (m − 2) / s, and
 *
 *     intrusion(t) = log²(1 + Σ_j Π_j exp(−k (z_j − margin)))
 *
 * That is a soft maximum, over the pairs, of how far a clearance falls short of the margin. It is averaged over time with a
 * weight so large that no speed makes a path through the obstacle cheap. Once the margin is kept, the term fades. A second
 * term, the detour, then draws the cloud back toward its direct route. `risk-learner.ts` finds the margin that meets the risk. It is not in the paper.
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

/** How one run of the optimiser treats the obstacles that state a risk. */
export interface Avoidance {
  /** Per obstacle, in standard deviations of the cloud. */
  readonly margins: Vector;
  /** The route that the cloud would take without those obstacles, and the distance in which a detour from it is measured. */
  readonly direct?: { readonly route: readonly RoutePoint[]; readonly unit: number };
  /** This obstacle's term then only leads the mean to that point, which chooses the side on which the cloud passes. */
  readonly side?: RoutePoint & { readonly obstacle: number };
}

export const DETOUR_WEIGHT = 10;
export const CLEARANCE_WEIGHT = 100;
/** k. A Gaussian tail falls about this fast at the usual margins. */
const SHARPNESS = 2.5;
/** In the obstacle's units. These keep z finite for a cloud that is a point, and smooth at the centre. */
const LEAST = { deviation: 0.05, distance: 0.01 };

/** Roughly how many standard deviations leave this much of a Gaussian's tail. */
export const deviationsFor = (risk: number): number => Math.sqrt(-2 * Math.log(risk));

/** The soft edge of the term adds about as much as is taken off here. */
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

/** The squared distance of the cloud's mean from each point, in this unit, averaged over the points. */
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
