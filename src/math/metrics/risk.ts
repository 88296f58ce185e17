/**
 * The risk of an obstacle: the chance that a path of the SDE ever enters its ellipse. It has no closed form, and is estimated
 * from seeded paths of the exact sampler. In coordinates that make the ellipse a circle, a step enters if its chord does.
 * Otherwise the path may still have entered between the two ends, with the chance that a Brownian bridge reaches a wall:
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

/** A stated risk gets so many paths that about `entering` of them would enter. */
const PATHS = { fewest: 4096, most: 32_768, entering: 200 };
/** Within one step the noise moves a path by at most `reach` of an obstacle's standard deviations, up to the most steps. */
const STEPS = { fewest: 200, most: 4000, reach: 0.6 };
/** In operations. A problem that would take more gets fewer paths, but at least a batch. */
const BUDGET = 4e9;
const DRAWS = 8192;
const SEED = 0x7157;
/** A chance of entering below exp(−this) is not computed. */
const NEGLIGIBLE_EXPONENT = 20;

export interface Risks {
  /** One per obstacle. */
  readonly estimates: readonly Estimate[];
  /** The chance that a path enters at least one obstacle. */
  readonly ofAny: Estimate;
  readonly paths: number;
}

/** Takes an offset from the obstacle's centre to units of its standard deviations. It is lower triangular. */
export const whitenerOf = ({ covariance }: Obstacle): Matrix => Matrix.fromRows(covariance).cholesky().inverse();

/** The share of the cloud that lies inside an obstacle at the start, at each waypoint and at the end. No protocol changes those shares. */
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
    // Obstacles that one step may cross lie close together, so only the likeliest crossing counts.
    leastClear.fill(1);
    for (const tracker of trackers) tracker.follow(cloud.batch, offset, noise, times[step] - from, leastClear);
    for (let i = 0; i < cloud.batch.count; i++) clearOfAll[offset + i] *= leastClear[i];
  }, onProgress);
  return { estimates: trackers.map(({ clear }) => shareEntering(clear)), ofAny: shareEntering(clearOfAll), paths };
}

/** From each path's chance that it stayed clear. */
function shareEntering(clear: Float64Array): Estimate {
  const entered = Array.from(clear, (chance) => 1 - chance);
  const value = sum(entered) / entered.length;
  const variance = sum(entered.map((chance) => (chance - value) ** 2)) / (entered.length - 1);
  return { value, standardError: Math.sqrt(variance / entered.length) };
}

/** Follows paths past one obstacle. */
class EntryTracker {
  /** Per path: the chance that it has not entered yet, and its last place in the obstacle's units. */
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

  /** The batch has just taken a step of length `h`, which is 0 at the start. `leastClear` is lowered to each chance that the step stayed clear. */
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
      // The wall is the circle's tangent where the chord comes nearest.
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
  meaning: "The share of paths that enter an obstacle's outer ellipse, for the obstacle where that share is greatest.",
  needs: "an obstacle",
  measure: ({ bridge, objective }) =>
    risksOf(bridge, objective).estimates.toSorted((a, b) => b.value - a.value)[0] ?? null,
};
