import { clamp } from "../../math/linalg/vector.ts";
import { horizonOf, legIndexAt, type Component, type Waypoint } from "../../math/model.ts";
import { withFields } from "../decode.ts";
import type { Problem } from "../problem.ts";
import type { Edit } from "./edit.ts";
import { breakRange } from "./intervals.ts";

const changeWaypoints =
  (change: (waypoints: readonly Waypoint[]) => readonly Waypoint[]): Edit =>
  (problem) =>
    withFields(problem, { waypoints: change(problem.waypoints) });

export const changeWaypoint = (index: number, change: Partial<Waypoint>): Edit =>
  changeWaypoints((waypoints) => waypoints.with(index, { ...waypoints[index], ...change }));

/** 0, the waypoints' times, and the horizon. */
const stopTimesOf = (problem: Problem): number[] => [
  0,
  ...problem.waypoints.map(({ time }) => time),
  horizonOf(problem.protocol),
];

/** The times that a waypoint may have, between its neighbours. */
export const waypointRange = (problem: Problem, index: number): [number, number] =>
  breakRange(stopTimesOf(problem), index + 1);

export const moveWaypoint =
  (index: number, time: number): Edit =>
  (problem) =>
    changeWaypoint(index, { time: clamp(time, ...waypointRange(problem, index)) })(problem);

/**
 * Chooses a time for a new waypoint: `wanted` rounded to two digits, unless that is too close to either end of its leg.
 * In that case, returns the middle of the longest leg.
 */
export function freeTimeNear(problem: Problem, wanted: number): number {
  const times = stopTimesOf(problem);
  const leg = legIndexAt(problem, wanted);
  const rounded = Number(wanted.toPrecision(2));
  const margin = (times[leg + 1] - times[leg]) / 10;
  if (rounded >= times[leg] + margin && rounded <= times[leg + 1] - margin) return rounded;
  const lengths = times.slice(1).map((end, n) => end - times[n]);
  const longest = lengths.indexOf(Math.max(...lengths));
  return times[longest] + lengths[longest] / 2;
}

/** `time` must lie strictly within a leg. */
export const addWaypoint = (time: number, components: readonly Component[]): Edit =>
  changeWaypoints((waypoints) => [...waypoints, { time, components }].sort((a, b) => a.time - b.time));

export const removeWaypoint = (index: number): Edit => changeWaypoints((waypoints) => waypoints.toSpliced(index, 1));
