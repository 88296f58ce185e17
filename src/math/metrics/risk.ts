/**
 * The risk of an obstacle is the probability that a path of the SDE ever enters the obstacle's ellipse. It has no
 * closed form, and is estimated from seeded paths of the exact sampler. The work is done in coordinates that make the
 * ellipse a circle. A step counts as entering if the straight line between its two ends meets the circle. Otherwise the
 * path may still have entered during the step, with the probability that a Brownian bridge reaches a wall:
 *
 *     exp(−2 d₁ d₂ / (v h))        d: the distances of the ends from the circle        v: the noise toward its centre
 *
 * Where the noise does not act in the plane, v is 0 and the paths are smooth. It is not in the paper.
 */

import type { Bridge } from "../bridge/bridge.ts";
import { noiseMatrixOf } from "../bridge/noise.ts";
import { exact } from "../integrators/exact.ts";
import { Matrix } from "../linalg/matrix.ts";
import { clamp, largest, minus, norm, smallest, sum, type Vector } from "../linalg/vector.ts";
import { intervalAt } from "../model.ts";
import {
  blockInPlane,
  inPlane,
  OBSTACLE_RADIUS,
  type CoordinatePlane,
  type Objective,
  type Obstacle,
} from "../objective.ts";
import { Cloud } from "../particles/cloud.ts";
import { StepTable } from "../particles/step-table.ts";
import { sampleMixture, type Estimate } from "../sampling/expectation.ts";
import { BATCH } from "../stepping/batch.ts";
import type { Metric, OnProgress } from "./metric.ts";

/**
 * Bounds on the number of paths. Within them, the number is chosen so that about `entering` paths would enter an
 * obstacle whose risk equals the smallest stated limit.
 */
const PATHS = { fewest: 4096, most: 32_768, entering: 200 };
/**
 * Bounds on the number of steps. Within them, the number is chosen so that one step's noise is at most `reach` times an
 * obstacle's standard deviation.
 */
const STEPS = { fewest: 200, most: 4000, reach: 0.6 };
/**
 * The number of operations allowed. A problem that would need more gets fewer paths, but at least one batch of them.
 */
const BUDGET = 4e9;
const DRAWS = 8192;
const SEED = 0x7157;
/** A probability of entering that is below exp(−NEGLIGIBLE_EXPONENT) is treated as zero. */
const NEGLIGIBLE_EXPONENT = 20;

export interface Risks {
  /** The estimated risk of each obstacle. */
  readonly estimates: readonly Estimate[];
  /** The chance that a path enters at least one obstacle. */
  readonly ofAny: Estimate;
  readonly paths: number;
}

/**
 * The lower triangular matrix that converts an offset from the obstacle's centre into units of the obstacle's standard
 * deviations.
 */
export const whitenerOf = ({ covariance }: Obstacle): Matrix => Matrix.fromRows(covariance).cholesky().inverse();

/**
 * The share of the cloud that lies inside an obstacle at the start, at each waypoint and at the end. No protocol
 * changes those shares.
 */
export function prescribedSharesInside({ legs }: Bridge, obstacle: Obstacle, plane: CoordinatePlane): number[] {
  const whiten = whitenerOf(obstacle);
  const isInside = (point: Vector): boolean =>
    norm(whiten.apply(minus(inPlane(plane, point), obstacle.position))) < OBSTACLE_RADIUS;
  return [legs[0].departure, ...legs.map(({ arrival }) => arrival)].map(
    (law) => sampleMixture(law, DRAWS, 0).filter(isInside).length / DRAWS,
  );
}

export function risksOf(bridge: Bridge, { obstacles, plane }: Objective, onProgress?: OnProgress): Risks {
  if (obstacles.length === 0) return { estimates: [], ofAny: { value: 0, standardError: 0 }, paths: 0 };
  const noises = bridge.intervals.map((interval) =>
    Matrix.fromRows(blockInPlane(plane, noiseMatrixOf(interval).toRows())),
  );
  const loudest = largest(
    obstacles.flatMap((obstacle) => noises.map((noise) => whitenerOf(obstacle).sandwich(noise).norm1())),
  );
  const table = new StepTable(
    bridge,
    exact,
    clamp(Math.ceil((loudest * bridge.horizon) / STEPS.reach ** 2), STEPS.fewest, STEPS.most),
  );
  const wanted = clamp(PATHS.entering / smallest(obstacles.map(({ risk = 1 }) => risk)), PATHS.fewest, PATHS.most);
  const paths = Math.ceil(clamp(BUDGET / (table.steps * table.scheme.cost.perParticle), BATCH, wanted));

  const cloud = new Cloud(table, { seed: SEED, count: paths });
  const trackers = obstacles.map((obstacle) => new EntryTracker(obstacle, plane, table.shape.origin, paths));
  const { times } = table.grid;
  const clearOfAll = new Float64Array(paths).fill(1);
  const leastClear = new Float64Array(BATCH);
  cloud.followPaths((step, offset) => {
    const from = times[Math.max(step - 1, 0)];
    const noise = noises[intervalAt(bridge.breaks, from)];
    // If one step could enter several obstacles, they lie close together and the entries are not independent. So only
    // the most likely entry counts.
    leastClear.fill(1);
    for (const tracker of trackers) tracker.follow(cloud.batch, offset, noise, times[step] - from, leastClear);
    for (let i = 0; i < cloud.batch.count; i++) clearOfAll[offset + i] *= leastClear[i];
  }, onProgress);
  return { estimates: trackers.map(({ clear }) => shareEntering(clear)), ofAny: shareEntering(clearOfAll), paths };
}

/** Estimates the fraction of paths that enter, given each path's probability of staying clear. */
function shareEntering(clear: Float64Array): Estimate {
  const entered = Array.from(clear, (chance) => 1 - chance);
  const value = sum(entered) / entered.length;
  const variance = sum(entered.map((chance) => (chance - value) ** 2)) / (entered.length - 1);
  return { value, standardError: Math.sqrt(variance / entered.length) };
}

/** Tracks, step by step, the probability that each path has entered one obstacle. */
class EntryTracker {
  /**
   * For each path, the probability that it has not entered yet. `lastX` and `lastY` hold its previous position, in the
   * obstacle's standard deviations.
   */
  readonly clear: Float64Array;
  private readonly lastX: Float64Array;
  private readonly lastY: Float64Array;
  private readonly whiten: Matrix;
  private readonly centre: Vector;

  constructor(
    obstacle: Obstacle,
    private readonly plane: CoordinatePlane,
    origin: Vector,
    paths: number,
  ) {
    this.whiten = whitenerOf(obstacle);
    this.centre = minus(obstacle.position, inPlane(plane, origin));
    this.clear = new Float64Array(paths).fill(1);
    this.lastX = new Float64Array(paths);
    this.lastY = new Float64Array(paths);
  }

  /**
   * Call this after the batch has taken a step of length `h`, and once at the start with `h` = 0. Each entry of
   * `leastClear` is lowered to the probability that the particle's step missed this obstacle, if that is smaller.
   */
  follow(
    { x: state, count }: Cloud["batch"],
    offset: number,
    noise: Matrix,
    h: number,
    leastClear: Float64Array,
  ): void {
    const { clear, lastX, lastY } = this;
    const [a, , b, c] = this.whiten.toList();
    const [vxx, vxy, , vyy] = this.whiten.sandwich(noise).scale(h).toList();
    const [first, second] = this.plane.map((j) => j * BATCH);
    const [centreX, centreY] = this.centre;
    for (let i = 0, path = offset; i < count; i++, path++) {
      const across = state[first + i] - centreX;
      const x = a * across;
      const y = b * across + c * (state[second + i] - centreY);
      const fromX = h > 0 ? lastX[path] : x;
      const fromY = h > 0 ? lastY[path] : y;
      lastX[path] = x;
      lastY[path] = y;
      if (clear[path] === 0) continue;
      const dx = x - fromX;
      const dy = y - fromY;
      const share = Math.min(Math.max(-(fromX * dx + fromY * dy) / (dx * dx + dy * dy) || 0, 0), 1);
      const nearX = fromX + share * dx;
      const nearY = fromY + share * dy;
      const nearest = Math.sqrt(nearX * nearX + nearY * nearY);
      if (nearest < OBSTACLE_RADIUS) {
        clear[path] = leastClear[i] = 0;
        continue;
      }
      // The circle is approximated by a straight wall: its tangent at the point nearest to the step's line segment.
      const before = (fromX * nearX + fromY * nearY) / nearest - OBSTACLE_RADIUS;
      const after = (x * nearX + y * nearY) / nearest - OBSTACLE_RADIUS;
      const variance = (vxx * nearX * nearX + 2 * vxy * nearX * nearY + vyy * nearY * nearY) / (nearest * nearest);
      if (2 * before * after >= NEGLIGIBLE_EXPONENT * variance) continue;
      const chance = -Math.expm1((-2 * before * after) / variance);
      clear[path] *= chance;
      leastClear[i] = Math.min(leastClear[i], chance);
    }
  }
}

export const obstacleRisk: Metric<"obstacleRisk"> = {
  name: "obstacleRisk",
  label: "Risk",
  meaning:
    "The share of paths that enter an obstacle's outer ellipse. With several obstacles, this is the largest of their shares.",
  needs: "an obstacle",
  measure: ({ bridge, objective }) =>
    risksOf(bridge, objective).estimates.toSorted((a, b) => b.value - a.value)[0] ?? null,
};
