/** Finds the start and the end of each path in a submission, if their pairing can be graded. */

import { rowsOf } from "../../math/linalg/vector.ts";
import { horizonOf, isExactBridge, type BridgeProblem } from "../../math/model.ts";
import type { Ends } from "../../math/sampling/coupling-draws.ts";
import { hasAnyField, type PointSets, type Slice } from "../import/point-sets.ts";

/** The relative tolerance for matching a time to the horizon. It allows for times that were stored as float32. */
export const TIME_SLACK = 1e-6;

export interface Pairing {
  /** Absent if the pairing cannot be graded. */
  readonly pairs?: Ends;
  /** What was assumed, or why the pairing is not graded. */
  readonly note?: string;
}

const notGraded = (reason: string): Pairing => ({
  note: `The pairing of starts with ends was not graded, because ${reason}.`,
});

export const rowsOfEnds = (start: Slice, end: Slice, dimension: number): Ends => ({
  starts: rowsOf(start.x, dimension),
  ends: rowsOf(end.x, dimension),
});

export function pairingOf(problem: BridgeProblem, { ends, slices, dimension, isBatch }: PointSets): Pairing {
  if (ends) {
    if (problem.waypoints.length > 0) return notGraded("the problem has waypoints");
    return { pairs: rowsOfEnds(ends.start, ends.end, dimension) };
  }
  const horizon = horizonOf(problem.protocol);
  const start = slices.find(({ t }) => t === 0);
  const end = slices.find(({ t = 0 }) => Math.abs(t - horizon) <= TIME_SLACK * horizon);
  // Points that were submitted with a field are where the field was evaluated, so they are not treated as paths.
  if (!start || !end || isBatch || hasAnyField(start)) return {};
  if (!isExactBridge(problem)) return notGraded("this problem's bridge is not the Schrödinger bridge");
  if (start.rows.length !== end.rows.length)
    return notGraded("the first and the last time have different numbers of points");

  const given = rowsOfEnds(start, end, dimension);
  const places = placesById(start, end);
  return {
    pairs: places ? { ...given, ends: places.map((place) => given.ends[place]) } : given,
    note: `The points at the first and the last time were paired by their ${places ? "ids" : "order"}, and are assumed to be paths of the SDE. An ODE pairs starts with ends differently.`,
  };
}

/**
 * For each start, returns the index of the end with the same id. Returns undefined unless the starts and the ends have
 * the same ids, with no duplicates.
 */
function placesById({ ids: startIds }: Slice, { ids: endIds }: Slice): number[] | undefined {
  if (!startIds || !endIds) return undefined;
  const byId = new Map([...endIds].map((id, place) => [id, place]));
  const places = [...startIds].flatMap((id) => byId.get(id) ?? []);
  return new Set(places).size === startIds.length ? places : undefined;
}
