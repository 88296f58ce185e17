/** Checks that a table's columns are suitable for importing or for grading. */

import { VECTOR_FIELDS } from "../../../math/checks/field-errors.ts";
import { brief, counted, InputError, listed } from "../../../problem/input-error.ts";
import { LIMITS } from "../../../problem/limits.ts";
import { adviceOn, type Request } from "../choices.ts";
import { fieldNamedBy, mayBeTime } from "./names.ts";
import { titleOf, type Table } from "./table.ts";

export function checkDimension(table: Table, x: readonly number[], request: Request): void {
  if (x.length === 0)
    throw new InputError(
      [],
      "has no column of numbers that is a coordinate",
      `Check that it is the right file. ${adviceOn("columns", request)}`,
    );
  if (x.length <= LIMITS.dimension) return;
  const rows = table[0].values.length;
  const cause = `has ${counted(rows, "point")} of ${brief(x.length)} coordinates, and the limit is ${LIMITS.dimension}`;
  throw new InputError(
    [],
    cause,
    rows <= LIMITS.dimension
      ? `The data looks transposed. ${adviceOn("transpose", request)}`
      : `${adviceOn("columns", request)}, or keep the first principal components`,
  );
}

/** Refuses a submission whose columns were not all understood, because grading only part of it would mislead. */
export function checkSubmission(
  table: Table,
  x: readonly number[],
  fields: readonly { name: string; columns: readonly number[] }[],
  weight: number | undefined,
  request: Request,
): void {
  if (weight !== undefined)
    throw new InputError(
      [`Column ${titleOf(table, weight)}`],
      "holds weights, but only unweighted samples can be graded",
      "Resample the points by their weights, and remove the column",
    );
  const unread = table.findIndex(
    ({ name }, j) => fieldNamedBy(name) && !x.includes(j) && !fields.some(({ columns }) => columns.includes(j)),
  );
  if (unread >= 0 && !request.roles?.[unread] && !table[unread].values.some(Number.isFinite))
    throw new InputError([`Column ${titleOf(table, unread)}`], "holds no numbers", "Write plain numbers there");
  const { dimension = x.length } = request;
  if (x.length !== dimension) {
    const names = x.some((j) => table[j].name) ? ` (${listed(x.map((j) => titleOf(table, j)))})` : "";
    const remedy =
      table[0].values.length === dimension
        ? adviceOn("transpose", request)
        : `Check that it was made for this problem. Name the columns t, x1, x2, … and u1, u2, … for a control or s1, s2, … for a score. ${adviceOn("columns", request)}${x.length === 2 * dimension ? ". Give a path's start and end as two rows, with the columns t and particle" : ""}`;
    throw new InputError(
      ["The submission"],
      `has ${counted(x.length, "coordinate")}${names}, but the problem has ${dimension}`,
      remedy,
    );
  }
  for (const { name, columns } of fields) {
    const wanted = VECTOR_FIELDS.some((field) => field === name)
      ? dimension
      : name === "logDensity"
        ? 1
        : columns.length;
    if (columns.length !== wanted)
      throw new InputError(
        [],
        `has ${counted(columns.length, "column")} for the ${name}, and needs ${wanted}`,
        "Give one column per coordinate, named like u1, u2, … for a control and v1, v2, … for a velocity",
      );
  }
}

/**
 * Points without times are graded at the horizon. This refuses the file instead if an unused column or value could be
 * their time.
 */
export function refuseUnusedTime(name: string, values: Float64Array, request: Request): void {
  const isWithin =
    values.every((value) => value >= 0 && value <= (request.horizon ?? 1)) && !values.every(Number.isInteger);
  if (!isWithin && !mayBeTime(name)) return;
  const remedy = request.inLab
    ? "If it is the time, rename it to t. If not, remove it"
    : `If it is the time, add --time-column ${name}. If not, remove it or add the time as t`;
  throw new InputError([name], "could be the time of the points, which the grade depends on", remedy);
}
