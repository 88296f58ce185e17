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
/** A velocity's standard deviation is this many of the position's, per horizon. */
const VELOCITY_SPREAD = 2;

const tidy = (value: number): number => Number(value.toPrecision(3)) + 0;

const widened = ([first, second]: Rows, diagonal: number): Rows => [
  [...first, 0, 0],
  [...second, 0, 0],
  [0, 0, diagonal, 0],
  [0, 0, 0, diagonal],
];

/** Changes every state of the problem. `stateOf` also gets the time at which it is prescribed. */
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

/** Aims about a variance are then about the named block, or about all coordinates. */
function withBlocks(problem: Problem, blocks: Problem["blocks"]): Problem {
  const aims = problem.objective.aims.map((aim) =>
    aim.kind === "variance" || aim.kind === "branching" ? { ...aim, block: blocks.at(0)?.name } : aim,
  );
  return withFields(
    { ...problem, objective: { ...problem.objective, aims } },
    { blocks: blocks.length > 0 ? blocks : undefined },
  );
}

/** The units of the data stay for the time, and no longer fit the coordinates. */
const withNames = (problem: Problem, coordinates?: readonly string[]): Problem =>
  withFields(problem, {
    coordinates,
    ...(problem.dataUnits && { dataUnits: problem.dataUnits.time && { time: problem.dataUnits.time } }),
  });

/** The cloud starts and ends at rest, and passes a waypoint at the mean speed between its neighbours. The drift is replaced. */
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
  // Forces are great near a narrow ending, where Euler's steps would have to be very short.
  const { stochasticity, guidance } = problem.simulation;
  const stepped = stochasticity === 1 && !guidance ? setSimulation({ integrator: "exact" })(pushed) : pushed;
  return withNames(
    withBlocks(stepped, MOMENTUM_BLOCKS),
    coordinates ? [...coordinates, ...coordinates.map((name) => `v ${name}`)] : MOMENTUM_COORDINATES,
  );
};

/** Keeps the positions, with no drift. */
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
