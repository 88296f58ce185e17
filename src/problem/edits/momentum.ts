import { meanDiagonal, minus, scaled, weightedSum, type Rows, type Vector } from "../../math/linalg/vector.ts";
import { horizonOf, intervalAt, noiseSizeOf, stopsOf, type Component } from "../../math/model.ts";
import { blockInPlane } from "../../math/objective.ts";
import { withFields } from "../decode.ts";
import {
  driftWith,
  forceNoise,
  forceNoiseFactor,
  MOMENTUM_BLOCKS,
  MOMENTUM_COORDINATES,
  spreadingRateOf,
} from "../momentum.ts";
import type { Problem } from "../problem.ts";
import { setSimulation, type Edit } from "./edit.ts";
import { changeIntervals } from "./intervals.ts";

const AT_REST = [0, 0];
/**
 * When momentum is added, a velocity's standard deviation is this factor times the position's standard deviation,
 * divided by the horizon.
 */
const VELOCITY_SPREAD = 2;

const tidy = (value: number): number => Number(value.toPrecision(3)) + 0;

const widened = ([first, second]: Rows, diagonal: number): Rows => [
  [...first, 0, 0],
  [...second, 0, 0],
  [0, 0, diagonal, 0],
  [0, 0, 0, diagonal],
];

/**
 * Applies `stateOf` to the points and means of the source, the target, the waypoints and the aims, and `covarianceOf`
 * to their covariances. `stateOf` also receives the time at which the point or mean applies.
 */
function withStates(
  problem: Problem,
  stateOf: (state: Vector, time: number) => Vector,
  covarianceOf: (covariance: Rows) => Rows,
): Problem {
  const { source, target, waypoints, objective, protocol } = problem;
  const mixtureAt = <Each extends Component>(time: number, components: readonly Each[]): Each[] =>
    components.map((each) => ({ ...each, mean: stateOf(each.mean, time), covariance: covarianceOf(each.covariance) }));
  const changedSource = (): Problem["source"] => {
    if (source.kind === "point") return { ...source, position: stateOf(source.position, 0) };
    if (source.kind === "mixture") return { ...source, components: mixtureAt(0, source.components) };
    if (source.kind === "noised") return source;
    const drawnFrom = source.drawnFrom && {
      ...source.drawnFrom,
      components: mixtureAt(0, source.drawnFrom.components),
    };
    return { ...source, points: source.points.map((point) => stateOf(point, 0)), ...(drawnFrom && { drawnFrom }) };
  };
  return {
    ...problem,
    source: changedSource(),
    target: { ...target, components: mixtureAt(horizonOf(protocol), target.components) },
    waypoints: waypoints.map((waypoint) => ({
      ...waypoint,
      components: mixtureAt(waypoint.time, waypoint.components),
    })),
    objective: {
      ...objective,
      aims: objective.aims.map((aim) =>
        aim.kind === "pass" ? { ...aim, position: stateOf(aim.position, aim.time) } : aim,
      ),
    },
  };
}

/**
 * Replaces the blocks. Variance and branching aims then apply to the first new block, or to all coordinates if there
 * are no blocks.
 */
function withBlocks(problem: Problem, blocks: Problem["blocks"]): Problem {
  const aims = problem.objective.aims.map((aim) =>
    aim.kind === "variance" || aim.kind === "branching" ? { ...aim, block: blocks.at(0)?.name } : aim,
  );
  return withFields(
    { ...problem, objective: { ...problem.objective, aims } },
    { blocks: blocks.length > 0 ? blocks : undefined },
  );
}

/**
 * Sets the coordinates' names. The data's clock is kept, but the data's scales are dropped, because they do not fit the
 * new coordinates.
 */
const withNames = (problem: Problem, coordinates?: readonly string[]): Problem =>
  withFields(problem, {
    coordinates,
    ...(problem.dataUnits && { dataUnits: problem.dataUnits.time && { time: problem.dataUnits.time } }),
  });

/**
 * Gives the particles momentum, replacing any drift. The cloud starts and ends at rest. At a waypoint, its velocity is
 * the average velocity between the mixtures before and after that waypoint.
 */
export const addMomentum: Edit = (problem) => {
  const { protocol, coordinates } = problem;
  const horizon = horizonOf(protocol);
  const stops = stopsOf(problem);
  const times = stops.map(({ time }) => time);
  const means = stops.map(({ components }) =>
    weightedSum(
      components.map(({ mean }) => mean),
      components.map(({ weight }) => weight),
    ),
  );
  const velocityAt = (time: number): Vector => {
    if (time === 0 || time === horizon) return AT_REST;
    const after = intervalAt(times, time) + 1;
    const before = after - (times[after - 1] === time ? 2 : 1);
    return scaled(minus(means[after], means[before]), 1 / (times[after] - times[before])).map(tidy);
  };
  const moved = withStates(
    problem,
    (position, time) => [...position, ...velocityAt(time)],
    (covariance) => widened(covariance, tidy(meanDiagonal(covariance) * (VELOCITY_SPREAD / horizon) ** 2)),
  );
  const pushed = changeIntervals([...protocol.intervals.keys()], ({ beta, nu, kappa }) => ({
    beta: widened(beta, 0),
    nu: [...nu, ...AT_REST],
    sigma: driftWith(0),
    kappa: forceNoise(tidy(noiseSizeOf(kappa) * forceNoiseFactor(horizon))),
  }))(moved);
  // Prefer the exact integrator, because forces are large near a narrow ending, and Euler steps would have to be very
  // short there.
  const { stochasticity, guidance } = problem.simulation;
  const stepped = stochasticity === 1 && !guidance ? setSimulation({ integrator: "exact" })(pushed) : pushed;
  return withNames(
    withBlocks(stepped, MOMENTUM_BLOCKS),
    coordinates ? [...coordinates, ...coordinates.map((name) => `v ${name}`)] : MOMENTUM_COORDINATES,
  );
};

/** Removes the velocities, and keeps the positions. The resulting problem has no drift. */
export const removeMomentum: Edit = (problem) => {
  const { protocol, coordinates } = problem;
  const positions = (rows: Rows): Rows => blockInPlane([0, 1], rows);
  const planar = changeIntervals([...protocol.intervals.keys()], (interval) => ({
    beta: positions(interval.beta),
    nu: interval.nu.slice(0, 2),
    sigma: positions(interval.sigma),
    kappa: tidy(spreadingRateOf(interval, horizonOf(protocol))),
  }))(withStates(problem, (state) => state.slice(0, 2), positions));
  const inPositions =
    Math.max(...problem.objective.plane) < 2
      ? planar
      : withFields(planar, { objective: { plane: undefined, corridor: undefined, obstacles: undefined } });
  return withNames(withBlocks(inPositions, []), coordinates?.slice(0, 2));
};

export const setFriction =
  (friction: number): Edit =>
  (problem) =>
    changeIntervals([...problem.protocol.intervals.keys()], () => ({ sigma: driftWith(friction) }))(problem);
