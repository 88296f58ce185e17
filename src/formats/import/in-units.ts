/**
 * Converts imported points to the units of a problem that was fitted to similar data. The column names show which units
 * a table uses: the original data's names mean the data's units, and t, x1, x2, … or no names mean the problem's units.
 */

import { DAY_MILLISECONDS, momentOf, sinceOrigin } from "../../problem/data-clock.ts";
import { brief, InputError, listed, quoted } from "../../problem/input-error.ts";
import { isSame, type Problem } from "../../problem/problem.ts";
import { meantFor, type Choices } from "./choices.ts";
import type { Contents } from "./contents.ts";
import { hasAnyField, withTimes, type PointSets } from "./point-sets.ts";
import { rescaled } from "./standardise.ts";
import { bareName, isTimeName, isTimeWord } from "./tables/names.ts";
import { timeInFileName, unitFactor, unitIn } from "./tables/times.ts";

export function inUnitsOf(problem: Problem, given: PointSets): { points: PointSets; notes: string[] } {
  const { time, scales } = problem.dataUnits ?? {};
  const notes: string[] = [];
  let points = given;
  if (given.epoch !== undefined && time && !time.date && time.origin !== 0)
    throw new InputError(
      [],
      `has dates, but the problem's data measures time in ${quoted(time.name)}`,
      "Give the times as numbers in those units",
    );
  if (given.epoch !== undefined && !time?.date)
    notes.push("The problem does not say on which date it begins, so the first date of this file was used as time 0.");

  if (scales && isSame(given.coordinates, meantFor(problem).coordinates)) {
    if (hasAnyField(given.slices[0]))
      throw new InputError(
        [],
        "gives fields, such as a control or a score, at points in the original data's units, but the problem is standardised",
        "Give the points and the fields in standardised units, and name the coordinates x1, x2, …",
      );
    points = { ...rescaled(points, scales), coordinates: problem.coordinates };
    notes.push(
      "The columns have the same names as the problem's original data, so they were standardised in the same way.",
    );
  } else if (scales) {
    // If the original data had no column names, its scales are named x1, x2, …. Tables with those names are never
    // converted automatically, so the user must convert the points.
    const remedy = scales.every(({ name }, j) => name === `x${j + 1}`)
      ? "convert them as the problem's description says"
      : `give a table with the columns ${listed(scales.map(({ name }) => quoted(name)))}`;
    notes.push(
      `The problem is standardised, and these points were assumed to be standardised already. If they are in the original data's units, ${remedy}.`,
    );
  }

  const own = problem.coordinates;
  if (own && points.coordinates && !isSame(own, points.coordinates))
    notes.push(
      `The columns ${listed(points.coordinates.map(quoted))} were read as the problem's ${listed(own.map(quoted))}, in that order.`,
    );

  if (!time || given.timeName === undefined) return { points, notes };
  const factor = given.epoch === undefined ? unitFactor(given.timeName, time.date ? "days" : time.name) : 1;
  if (factor !== 1)
    notes.push(
      `The times were converted from ${unitIn(given.timeName)?.name} to ${time.date ? "days" : unitIn(time.name)?.name}.`,
    );
  points = withTimes(points, (t) => t * factor);
  const title = quoted(given.timeName);
  const clock = clockOf(problem, given);
  const origin = `the bridge's time 0 is the data's time ${time.date ?? brief(time.origin)}`;
  if (clock === "data") {
    const shift =
      given.epoch === undefined ? time.origin : (momentOf(time.date ?? "") - given.epoch) / DAY_MILLISECONDS;
    // Round to whole milliseconds, so that a date gives exactly the same time as the problem's snapshot on that date.
    const days = (t: number): number => Math.round((t - shift) * DAY_MILLISECONDS) / DAY_MILLISECONDS;
    points = withTimes(points, (t) => (given.epoch === undefined ? sinceOrigin(t, shift) : sinceOrigin(days(t), 0)));
    if (shift !== 0) notes.push(`The times in ${title} were shifted, because ${origin}.`);
  } else if (time.date || time.origin !== 0) {
    notes.push(`The times in ${title} were read as the bridge's times and were not shifted, although ${origin}.`);
    if (!clock) notes.push("If the file's times are on the original data's clock, add --clock data.");
  }
  return { points, notes };
}

/**
 * Decides whether a file's times are on the original data's clock or on the bridge's clock. Returns undefined if the
 * column names do not show which.
 */
export function clockOf(problem: Problem, { timeName, epoch, clock, coordinates }: PointSets): Choices["clock"] {
  const time = problem.dataUnits?.time;
  if (!time || timeName === undefined || (time.origin === 0 && !time.date)) return "bridge";
  if (epoch !== undefined) return "data";
  if (clock) return clock;
  // If the problem's times came from file names, its time has the default name "t". Any word for time matches that.
  const isOwnName =
    bareName(timeName) === bareName(time.name) ||
    Boolean(unitIn(timeName) && unitIn(time.name)) ||
    (time.name === "t" && isTimeWord(timeName));
  if (!isTimeName(timeName)) return isOwnName ? "data" : undefined;
  if (!isOwnName || time.date) return "bridge";
  const names = meantFor(problem).coordinates;
  return names && (isSame(coordinates, names) ? "data" : "bridge");
}

/**
 * The time of a file's points, on the bridge's clock. It comes from the file's single time value, or else from a file
 * name such as day8.csv.
 */
export function ownTimeOf(problem: Problem, contents: Contents, fileName = ""): number | undefined {
  if (contents.kind !== "points" || contents.slices.length > 1) return undefined;
  const clock = problem.dataUnits?.time;
  const named = timeInFileName(fileName);
  const { t } = inUnitsOf(problem, contents).points.slices[0];
  return (
    t ??
    (named && sinceOrigin(named.time * unitFactor(named.name, clock?.date ? "days" : clock?.name), clock?.origin ?? 0))
  );
}
