/** From a table and the roles of its columns to sets of points. */

import { FIELDS } from "../../../math/checks/field-errors.ts";
import { range } from "../../../math/linalg/vector.ts";
import { brief, InputError } from "../../../problem/input-error.ts";
import type { Notes } from "../../../problem/schema/notes.ts";
import { adviceOn, type Request, type Role } from "../choices.ts";
import type { PointSets, Slice } from "../point-sets.ts";
import { checkDimension, checkSubmission } from "./check-columns.ts";
import { completeRows } from "./complete-rows.ts";
import { fieldNamedBy, isCoordinateName, partsOf } from "./names.ts";
import { columnsNamed, rowsWhere } from "./select.ts";
import { titleOf, type Column, type Table } from "./table.ts";
import { asTimes, filledDown } from "./times.ts";

const MAX_TIMES = 100_000;
/** Up to this many times are reported one by one. More than `LISTED_TIMES` never are. */
const FEW_TIMES = 20;
const LISTED_TIMES = 1024;

export function pointsOf(given: Table, roles: readonly Role[], request: Request, notes: Notes): PointSets {
  const having = (role: Role): number[] => range(given.length).filter((j) => roles[j] === role);
  const [[time], [weight]] = [having("time"), having("weight")];
  const table = time === undefined ? given : given.with(time, timeColumnOf(given, time, request, notes));
  const listedFirst = columnsNamed(table, request.columns ?? []).filter((j) => roles[j] === "coordinate");
  const x = [...new Set([...listedFirst, ...inOrder(table, having("coordinate"), request.coordinates)])];
  checkDimension(table, x, request);
  const fields = FIELDS.map((name) => ({ name, columns: inOrder(table, having(name)) })).filter(
    ({ columns }) => columns.length > 0,
  );
  const isGraded = request.purpose === "grade";
  if (isGraded) checkSubmission(table, x, fields, weight, request);

  const needed = [
    ...x,
    ...having("time"),
    ...having("weight"),
    ...(isGraded ? fields.flatMap(({ columns }) => columns) : []),
  ];
  const rows = completeRows(table, needed, rowsWhere(table, request.where), request, notes);
  const negative = rows.find((row) => table[weight]?.values[row] < 0);
  if (negative !== undefined)
    throw new InputError(
      table[weight].placeOf(negative),
      `is a weight of ${brief(table[weight].values[negative])}`,
      "Make it at least 0",
    );

  const groups = groupedByTime(rows, table[time]);
  const slices = [...groups].map(([t, members]): Slice => {
    const take = (columns: readonly number[]): Float64Array => {
      const flat = new Float64Array(members.length * columns.length);
      columns.forEach((j, place) =>
        members.forEach((row, n) => (flat[n * columns.length + place] = table[j].values[row])),
      );
      return flat;
    };
    const values = Object.fromEntries(fields.map(({ name, columns }) => [name, take(columns)]));
    return {
      t,
      x: take(x),
      rows: Int32Array.from(members),
      ...values,
      ...(weight !== undefined && { weights: take([weight]) }),
    };
  });
  return {
    dimension: x.length,
    slices,
    coordinates: namesOf(x.map((j) => table[j])),
    timeName: table[time]?.name,
    isBatch: isBatch(slices),
  };
}

function timeColumnOf(table: Table, j: number, request: Request, notes: Notes): Column {
  const times = asTimes(table[j]);
  if (!times)
    throw new InputError(
      [`Column ${titleOf(table, j)}`],
      'holds neither numbers, dates, nor texts like "day 2" and "day 7"',
      `Write the times as numbers. ${adviceOn("where", request)}`,
    );
  if (times.reading) notes.say(`In column ${titleOf(table, j)}, read ${times.reading}.`);
  const filled = filledDown(times.column);
  if (filled) notes.say(`Column ${titleOf(table, j)} has each time once, so the rows below it were given that time.`);
  return filled ?? times.column;
}

/** In the order of the problem's own names if they are those, or else of their numbers or letters, as in y, x or u2, u1. */
function inOrder(table: Table, columns: readonly number[], wanted: readonly string[] = []): number[] {
  const named = wanted.map((name) => columns.find((j) => table[j].name === name) ?? -1);
  if (named.length === columns.length && new Set([...named, -1]).size > columns.length) return named;
  const parts = new Map(columns.map((j) => [j, partsOf(table[j].name)]));
  const stems = new Set([...parts.values()].map(({ stem, place }) => (Number.isNaN(place) ? undefined : stem)));
  const isOwn = columns.every((j) => isCoordinateName(table[j].name) || fieldNamedBy(table[j].name));
  return stems.size === 1 && !stems.has(undefined) && isOwn
    ? columns.toSorted((a, b) => (parts.get(a)?.place ?? 0) - (parts.get(b)?.place ?? 0))
    : [...columns];
}

function namesOf(columns: readonly Column[]): string[] | undefined {
  const names = columns.map(({ name }, j) => name || `x${j + 1}`);
  const isUsual = (name: string, j: number): boolean =>
    name.toLowerCase() === "xyz"[j] ||
    (/^[xv]?_?\d+$/i.test(name) && partsOf(name).place === partsOf(names[0]).place + j && partsOf(names[0]).place <= 1);
  return names.every(isUsual) ? undefined : names;
}

function groupedByTime(rows: readonly number[], time?: Column): Map<number | undefined, number[]> {
  const groups = new Map<number | undefined, number[]>();
  for (const row of rows) {
    const t = time?.values[row];
    if (!groups.get(t)?.push(row)) groups.set(t, [row]);
    if (groups.size > MAX_TIMES)
      throw new InputError(
        [],
        `has more than ${brief(MAX_TIMES)} different times`,
        "Give fewer rows, or round the times",
      );
  }
  return groups;
}

/** Paths have as many points at every time, and a time course has its rows in runs. A batch has neither. */
function isBatch(slices: readonly Slice[]): boolean {
  if (slices.length <= FEW_TIMES) return false;
  const isEven = slices.every(({ rows }) => rows.length === slices[0].rows.length);
  const isInRuns = slices.every(({ rows }, n) => n === 0 || rows[0] > (slices[n - 1].rows.at(-1) ?? 0));
  return slices.length > LISTED_TIMES || slices.some(({ rows }) => rows.length === 1) || !(isEven || isInRuns);
}
