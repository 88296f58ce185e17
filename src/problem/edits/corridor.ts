import { fromPrincipalAxes, principalAxes } from "../../math/linalg/principal-axes.ts";
import {
  largest,
  linspace,
  minus,
  norm,
  plus,
  range,
  weightedSum,
  type Rows,
  type Vector,
} from "../../math/linalg/vector.ts";
import { horizonOf, intervalAt, midpointsOf, type Interval } from "../../math/model.ts";
import {
  blockInPlane,
  chordVelocity,
  midlineAt,
  movedInPlane,
  withBlockInPlane,
  type CoordinatePlane,
  type Corridor,
  type Knot,
} from "../../math/objective.ts";
import { withFields } from "../decode.ts";
import type { Edit } from "./edit.ts";

/**
 * The numbers of knots to try for a drawn corridor. The smallest number that keeps the midline within `across` / 2 of
 * the user's stroke is used.
 */
const DRAWN_KNOTS = [9, 13, 17, 25, 33, 49, 65];
const CHECKED_POINTS = 200;

export function changeCorridor(change: (corridor: Corridor) => Partial<Corridor>): Edit {
  return (problem) => {
    const { corridor } = problem.objective;
    if (!corridor) return problem;
    return withFields(problem, { objective: { corridor: { ...corridor, ...change(corridor) } } });
  };
}

export const removeCorridor: Edit = (problem) => withFields(problem, { objective: { corridor: undefined } });

/**
 * Moves a knot. Where a knot has an explicit velocity, that velocity changes by as much as the default velocity would,
 * so that the midline does not get a kink.
 */
export function moveKnot(index: number, position: Vector): Edit {
  return changeCorridor(({ knots }) => {
    const moved = knots.with(index, { ...knots[index], position });
    const turnOf = (i: number): Vector => minus(chordVelocity(moved, i), chordVelocity(knots, i));
    return {
      knots: moved.map((knot, i) => (knot.velocity ? { ...knot, velocity: plus(knot.velocity, turnOf(i)) } : knot)),
    };
  });
}

/** A corridor along a drawn stroke, travelled at constant speed. If there was a corridor, its widths are kept. */
export function drawCorridor(stroke: Rows): Edit {
  const points = stroke.filter((point, i) => i === 0 || norm(minus(point, stroke[i - 1])) > 0);
  const lengths = [0];
  for (const i of range(points.length - 1)) lengths.push(lengths[i] + norm(minus(points[i + 1], points[i])));
  const total = lengths[lengths.length - 1];
  // The default width is a share of the stroke's greatest distance from its start. A share of the stroke's length would
  // make a winding corridor so wide that its bends would merge.
  const reach = largest(points.map((point) => norm(minus(point, points[0]))));
  const pointAt = (length: number): Vector => {
    const i = intervalAt(lengths, length);
    const share = (length - lengths[i]) / (lengths[i + 1] - lengths[i]);
    return weightedSum([points[i], points[i + 1]], [1 - share, share]);
  };

  return (problem) => {
    const horizon = horizonOf(problem.protocol);
    const { across = reach / 20, ...kept } = problem.objective.corridor ?? {};
    const knotsOf = (count: number): Knot[] =>
      linspace(0, 1, count).map((share) => ({ time: share * horizon, position: pointAt(share * total) }));
    const fits = (knots: readonly Knot[]): boolean =>
      linspace(0, 1, CHECKED_POINTS).every(
        (share) => norm(minus(midlineAt({ knots }, share * horizon).position, pointAt(share * total))) <= across / 2,
      );
    const choices = DRAWN_KNOTS.map(knotsOf);
    const knots = choices.find(fits) ?? choices[choices.length - 1];
    const corridor = { along: 4 * across, across, until: 0.8 * horizon, ...kept, knots };
    return withFields(problem, { objective: { corridor } });
  };
}

function alongCorridor(
  change: (interval: Interval, midline: ReturnType<typeof midlineAt>, plane: CoordinatePlane) => Partial<Interval>,
): Edit {
  return (problem) => {
    const {
      protocol,
      objective: { corridor, plane },
    } = problem;
    if (!corridor) return problem;
    const times = midpointsOf(protocol.breaks);
    const intervals = protocol.intervals.map((interval, k) => ({
      ...interval,
      ...change(interval, midlineAt(corridor, times[k]), plane),
    }));
    return { ...problem, protocol: { ...protocol, intervals } };
  };
}

export const layGuides = alongCorridor(({ nu }, { position }, plane) => ({ nu: movedInPlane(plane, nu, position) }));

/** Turns each β so that its stiffer direction lies across the corridor. */
export const alignStiffness = alongCorridor(({ beta }, { angle }, plane) => {
  const { along, across } = principalAxes(blockInPlane(plane, beta));
  return {
    beta: withBlockInPlane(
      plane,
      beta,
      fromPrincipalAxes({ angle, along: Math.min(along, across), across: Math.max(along, across) }),
    ),
  };
});
