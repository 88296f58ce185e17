import { scaledIdentityRows, type Vector } from "../../math/linalg/vector.ts";
import { DEFAULT_OBSTACLE_WEIGHT, type CoordinatePlane, type Obstacle } from "../../math/objective.ts";
import { withFields } from "../decode.ts";
import type { Edit } from "./edit.ts";

const changeObstacles =
  (change: (obstacles: readonly Obstacle[]) => Obstacle[]): Edit =>
  (problem) =>
    withFields(problem, { objective: { obstacles: change(problem.objective.obstacles) } });

export const addObstacle = (position: Vector, deviation: number, risk?: number): Edit =>
  changeObstacles((obstacles) => [
    ...obstacles,
    {
      position,
      covariance: scaledIdentityRows(2, deviation ** 2),
      weight: DEFAULT_OBSTACLE_WEIGHT,
      ...(risk && { risk }),
    },
  ]);

export const changeObstacle = (index: number, change: Partial<Obstacle>): Edit =>
  changeObstacles((obstacles) => obstacles.with(index, { ...obstacles[index], ...change }));

export const removeObstacle = (index: number): Edit => changeObstacles((obstacles) => obstacles.toSpliced(index, 1));

/** The risk limit of an obstacle that is added in the lab. */
export const DEFAULT_RISK = 0.05;

/** Gives every obstacle the same risk limit. Changes nothing if `risk` is undefined. */
export const setEveryRisk =
  (risk?: number): Edit =>
  (problem) =>
    risk === undefined || problem.objective.obstacles.length === 0
      ? problem
      : changeObstacles((obstacles) => obstacles.map((obstacle) => ({ ...obstacle, risk })))(problem);

export const setPlane =
  (plane: CoordinatePlane): Edit =>
  (problem) =>
    withFields(problem, { objective: { plane } });
