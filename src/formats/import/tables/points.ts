/** Converts a table, with a role for each column, to sets of points. */

import { FIELDS } from "../../../math/checks/field-errors.ts";
import { range } from "../../../math/linalg/vector.ts";
import { brief, InputError, listed } from "../../../problem/input-error.ts";
import { isSame } from "../../../problem/problem.ts";
import type { Notes } from "../../../problem/schema/notes.ts";
import type { Request, Role } from "../choices.ts";
import type { PointSets, Slice } from "../point-sets.ts";
import { checkDimension, checkSubmission, refuseUnusedTime } from "./check-columns.ts";
import { completeRows } from "./complete-rows.ts";
import { bareName, fieldNamedBy, isCoordinateName, isTimeName, partsOf, plainName } from "./names.ts";
import { columnsNamed, rowsWhere } from "./select.ts";
import { cellText, titleOf, type Column, type Table } from "./table.ts";
import { noteTimes, timeColumnOf } from "./time-column.ts";

const MAX_TIMES = 100_000;
/**
 * A table with at most `FEW_TIMES` different times is never treated as a training batch, whose times are binned. A
 * table with more than `LISTED_TIMES` always is.
 */
const FEW_TIMES = 20;
const LISTED_TIMES = 1024;

export function pointsOf(given: Table, roles: readonly Role[], request: Request, notes: Notes): PointSets {
  const having = (role: Role): number[] => range(given.length).filter((j) => roles[j] === role);
  const [time] = having("time");
  const [weight] = having("weight");
  const [label] = having("class");
  const { column, epoch } = time === undefined ? {} : timeColumnOf(given, time, request, notes);
  const table = column ? given.with(time, column) : given;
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
    ...fields.flatMap(({ columns }) => (isGraded ? columns : [])),
  ];
  for (const j of needed) if (table[j].question) throw table[j].question;
  for (const reading of new Set(needed.map((j) => table[j].reading).filter(Boolean))) {
    const titles = needed.filter((j) => table[j].reading === reading).map((j) => titleOf(table, j));
    notes.say(`In column${titles.length > 1 ? "s" : ""} ${listed(titles)}, ${reading}.`);
  }
  if (isGraded && !column)
    for (const { name, values } of table.filter(
      (_, j) => ["label", "ignored"].includes(roles[j]) && !request.roles?.[j] && !request.where,
    ))
      refuseUnusedTime(name, values, request);
  const rows = completeRows(table, needed, rowsWhere(table, request.where), request, notes);
  const negative = rows.find((row) => table[weight]?.values[row] < 0);
  if (negative !== undefined) {
    const { placeOf, values } = table[weight];
    throw new InputError(placeOf(negative), `is a weight of ${brief(values[negative])}`, "Give a weight of 0 or more");
  }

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
      ...(table[weight] && { weights: take([weight]) }),
      ...(table[label] && { classes: members.map((row) => classAt(table[label], row)) }),
      // Use the last index column as the path id, because a column that only numbers the rows usually comes first.
      ...(isGraded && roles.includes("index") && { ids: take([roles.lastIndexOf("index")]) }),
    };
  });
  const names = namesOf(x.map((j) => table[j]));
  const isOwn = isSame(names?.map(plainName), request.coordinates?.map(plainName));
  const points = {
    dimension: x.length,
    slices,
    coordinates: isOwn ? request.coordinates : names,
    timeName: column?.name,
    epoch,
    hasGivenTimes: column?.type === "text",
    // Arrays and the output of `simulate` are on the bridge's clock.
    clock: request.clock ?? (isTimeName(column?.name ?? "") && table.some(isBridgeLabColumn) ? "bridge" : undefined),
    isBatch: isBatch(slices),
  };
  noteTimes(points, column, request, notes);
  return points;
}

function classAt(column: Column, row: number): string {
  const text = cellText(column, row).normalize();
  if (text === "")
    throw new InputError(column.placeOf(row), "is empty", "Give every point a class, or leave the row out");
  return text;
}

const isBridgeLabColumn = ({ name, kind }: Column): boolean => kind === "time" || name === "particle";

/**
 * Orders columns. If their names match `wanted` (the problem's coordinates), that order is used. Otherwise generic
 * names are sorted by their suffix, so that y, x becomes x, y and u2, u1 becomes u1, u2.
 */
function inOrder(table: Table, columns: readonly number[], wanted: readonly string[] = []): number[] {
  const named = wanted.map(
    (name) =>
      columns.find((j) => table[j].name === name) ??
      columns.find((j) => bareName(table[j].name) === bareName(name)) ??
      -1,
  );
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
  const isGeneric = (name: string, j: number): boolean =>
    name.toLowerCase() === "xyz"[j] ||
    (/^[xv]?_?\d+$/i.test(name) && partsOf(name).place === partsOf(names[0]).place + j && partsOf(names[0]).place <= 1);
  return names.every(isGeneric) ? undefined : names;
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

/**
 * Whether the rows look like a training batch with random times. Paths would have equally many points at every time,
 * and a time course would have the rows of each time together.
 */
function isBatch(slices: readonly Slice[]): boolean {
  if (slices.length <= FEW_TIMES) return false;
  const isEven = slices.every(({ rows }) => rows.length === slices[0].rows.length);
  const isInRuns = slices.every(({ rows }, n) => n === 0 || rows[0] > (slices[n - 1].rows.at(-1) ?? 0));
  return slices.length > LISTED_TIMES || slices.some(({ rows }) => rows.length === 1) || !(isEven || isInRuns);
}
