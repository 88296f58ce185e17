/**
 * Brings a table into the units of a problem that was fitted to data like it. Its names tell which units it is in: the data's
 * own names mean the data's units, and t, x1, x2, … or none mean the problem's.
 */

import { FIELDS } from "../../math/checks/field-errors.ts";
import { brief, InputError, listed, quoted } from "../../problem/input-error.ts";
import { isSame, type Problem } from "../../problem/problem.ts";
import type { PointSets } from "./point-sets.ts";
import { rescaled } from "./standardise.ts";
import { isTimeName } from "./tables/names.ts";

/** A time of the data as a time of the bridge. Twelve digits hide the rounding of the subtraction. */
export const sinceOrigin = (time: number, origin: number): number => Number((time - origin).toPrecision(12));

export function inUnitsOf(problem: Problem, given: PointSets): { points: PointSets; notes: string[] } {
  const { time, scales } = problem.dataUnits ?? {};
  const notes: string[] = [];
  let points = given;

  if (
    scales &&
    isSame(
      given.coordinates,
      scales.map(({ name }) => name),
    )
  ) {
    if (FIELDS.some((name) => given.slices[0][name]))
      throw new InputError(
        [],
        "has fields at points that are in the data's own units, and the problem is standardised",
        "Give both in the problem's units, under the names x1, x2, …",
      );
    points = { ...rescaled(points, scales), coordinates: problem.coordinates };
    notes.push("The columns have the names of the problem's own data, so they were standardised in the same way.");
  } else if (scales) {
    // Data without names of their own were given x1, x2, …, and a table with those names is never converted.
    const remedy = scales.every(({ name }, j) => name === `x${j + 1}`)
      ? "convert them as the problem's description says"
      : `give a table with the columns ${listed(scales.map(({ name }) => quoted(name)))}`;
    notes.push(
      `The problem is standardised, and these points were taken to be so already. If they are in the data's own units, ${remedy}.`,
    );
  }

  const { timeName } = given;
  if (time && timeName !== undefined) {
    const isDataTime = timeName.toLowerCase() === time.name.toLowerCase() && !isTimeName(timeName);
    if (isDataTime)
      points = {
        ...points,
        slices: points.slices.map((slice) => ({ ...slice, t: sinceOrigin(slice.t ?? 0, time.origin) })),
      };
    const origin = `the bridge's time 0 is the data's ${brief(time.origin)}`;
    notes.push(
      isDataTime
        ? `Shifted the times in ${quoted(timeName)}, since ${origin}.`
        : `Took ${quoted(timeName)} for the bridge's own time, though ${origin}.`,
    );
  }
  return { points, notes };
}
