/**
 * Finds the direct route, which the cloud would take if no obstacle had a risk limit, and the possible ways round an
 * obstacle. This is not in the paper.
 */

import { solveBridge } from "../bridge/bridge.ts";
import { momentsAt } from "../bridge/marginal.ts";
import { Matrix } from "../linalg/matrix.ts";
import { clamp, dot, largest, linspace, meanDiagonal, minus, norm, plus, scaled, smallest } from "../linalg/vector.ts";
import { whitenerOf } from "../metrics/risk.ts";
import { midpointsOf, type Protocol } from "../model.ts";
import { blockInPlane, inPlane, OBSTACLE_RADIUS, type AimedProblem } from "../objective.ts";
import { hasCostsOrAims, Learner } from "./learner.ts";
import type { LearningSettings } from "./settings.ts";
import { radiusOf, type Avoidance } from "./terms/clearance.ts";

const ROUTE_POINTS = 60;
const DIRECT = { points: 12, steps: 40 };

/**
 * Learns the route that ignores the obstacles with a risk limit. It yields after each step of learning, so that a
 * caller can pause.
 */
export function* directRouteOf(
  problem: AimedProblem,
  settings: LearningSettings,
): Generator<void, Avoidance["direct"]> {
  const { obstacles, corridor, plane } = problem.objective;
  const others = obstacles.filter(({ risk }) => risk === undefined);
  let { protocol } = problem;
  if (corridor || others.length > 0 || hasCostsOrAims(problem, settings)) {
    const learner = new Learner({ ...problem, objective: { ...problem.objective, obstacles: others } }, settings);
    for (let n = 0; n < DIRECT.steps && learner.step(); n++) yield;
    protocol = learner.bestProtocol;
  }
  const bridge = solveBridge({ ...problem, protocol });
  const times = midpointsOf(linspace(0, bridge.horizon, DIRECT.points + 1));
  const moments = times.map((time) => momentsAt(bridge, time));
  // A detour is about as wide as an obstacle and the cloud together.
  const deviation = Math.sqrt(
    largest(moments.map(({ covariance }) => meanDiagonal(blockInPlane(plane, covariance.toRows())))),
  );
  return {
    route: times.map((time, n) => ({ time, position: inPlane(plane, moments[n].mean.toList()) })),
    unit: largest(obstacles.map(radiusOf)) + 2 * deviation,
  };
}

/**
 * Returns a point beside obstacle `index` on each side where the cloud's mean does not already pass. Each point comes
 * with the time at which the mean is nearest to the obstacle.
 */
export function otherSidesOf(
  problem: AimedProblem,
  protocol: Protocol,
  index: number,
  margin: number,
): Avoidance["side"][] {
  const { obstacles, plane } = problem.objective;
  const whiten = whitenerOf(obstacles[index]);
  const bridge = solveBridge({ ...problem, protocol });
  const times = linspace(0, bridge.horizon, ROUTE_POINTS + 1);
  const moments = times.map((time) => momentsAt(bridge, time));
  const places = moments.map(({ mean }) =>
    whiten.apply(minus(inPlane(plane, mean.toList()), obstacles[index].position)),
  );
  const distances = places.map(norm);
  const nearest = clamp(distances.indexOf(smallest(distances)), 1, ROUTE_POINTS - 1);
  const [dx, dy] = minus(places[nearest + 1], places[nearest - 1]);
  const normal = dx || dy ? scaled([-dy, dx], 1 / Math.hypot(dx, dy)) : [0, 1];
  const covariance = whiten.sandwich(Matrix.fromRows(blockInPlane(plane, moments[nearest].covariance.toRows())));
  const reach = OBSTACLE_RADIUS + Math.max(margin, 1) * Math.sqrt(dot(normal, covariance.apply(normal)));
  return [1, -1]
    .filter((side) => side * dot(normal, places[nearest]) < OBSTACLE_RADIUS)
    .map((side) => ({
      obstacle: index,
      time: times[nearest],
      position: plus(obstacles[index].position, whiten.inverse().apply(normal), side * reach),
    }));
}
