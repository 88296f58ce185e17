import { brief, counted, InputError, listed, quoted } from "../../../problem/input-error.ts";
import { LIMITS } from "../../../problem/limits.ts";
import { isMissing } from "../../../problem/number-text.ts";
import type { Notes } from "../../../problem/schema/notes.ts";
import { isOrdinary } from "../arrays/tensor.ts";
import { adviceOn, isForImport, type Request } from "../choices.ts";
import { isTimeName, saysRowNames } from "./names.ts";
import { isNumber } from "./numbers.ts";
import { cellText, titleOf, type Column, type Table } from "./table.ts";

/**
 * Returns the rows that have a number in each of `columns`. On import, a row with a missing value is dropped. When
 * grading or evaluating, such a row is an error, so that a sampler that diverges cannot pass. Text in place of a number
 * is always an error, unless the user asks to drop such rows on import.
 */
export function completeRows(
  table: Table,
  columns: readonly number[],
  given: readonly number[],
  request: Request,
  notes: Notes,
): number[] {
  const isImport = isForImport(request);
  const isFilled = (row: number): boolean => table.some((column) => cellText(column, row) !== "");
  // When grading, an empty row may be a point that diverged, so it is kept and reported. If the table has a time or
  // index column, a diverged point would still fill that column, so trailing empty rows are only padding.
  const isNumbered = table.some(({ name, kind }) => !kind && (isTimeName(name) || saysRowNames(name)));
  const rows = isImport
    ? given.filter(isFilled)
    : given.slice(0, isNumbered ? given.findLastIndex(isFilled) + 1 : undefined);
  const gaps = columns
    .map((j) => ({ j, lacking: rows.filter((row) => !isOrdinary(table[j].values[row])) }))
    .filter(({ lacking }) => lacking.length > 0);
  const dropped = new Set(gaps.flatMap(({ lacking }) => lacking));
  const isRefused = (j: number, row: number): boolean =>
    !isImport || !(isMissing(cellText(table[j], row)) || request.dropUnreadable);
  const faults = gaps.flatMap(({ j, lacking }) =>
    lacking
      .filter((row) => isRefused(j, row))
      .slice(0, 1)
      .map((row) => ({ j, row })),
  );
  const [fault] = faults.sort((a, b) => a.row - b.row);
  if (fault) {
    const count = `. No result is given while ${brief(dropped.size)} of ${counted(rows.length, "row")} ${dropped.size === 1 ? "is" : "are"} missing`;
    refuse(
      table[fault.j],
      fault.row,
      isImport
        ? `. ${adviceOn("unreadable", request)}. ${adviceOn("columns", request)}`
        : `, because no row may be skipped${count}`,
    );
  }

  const [worst] = gaps.sort((a, b) => b.lacking.length - a.lacking.length);
  if (worst?.lacking.length === rows.length) {
    const cause = table[worst.j].name ? `is named ${titleOf(table, worst.j)} but is empty` : "is empty";
    throw new InputError([`Column ${worst.j + 1}`], cause, "Fill it in, or remove it");
  }
  const where = listed(gaps.map(({ j, lacking }) => `${brief(lacking.length)} in column ${titleOf(table, j)}`));
  if (dropped.size === rows.length)
    throw new InputError([], `has a missing value in every row: ${where}`, adviceOn("columns", request));
  const lack = request.dropUnreadable ? "missing or unreadable" : "missing";
  if (worst)
    notes.say(
      `${counted(dropped.size, "row")} of ${brief(rows.length)} ${dropped.size === 1 ? "was" : "were"} dropped because of a ${lack} value: ${where}.`,
    );
  return rows.filter((row) => !dropped.has(row));
}

function refuse(column: Column, row: number, otherwise: string): never {
  const text = cellText(column, row);
  const wanted = Number.isFinite(column.values[row]) ? `number of at most ${brief(LIMITS.magnitude)}` : "finite number";
  const isOdd =
    (isNumber(text) && Number.isNaN(column.values[row])) || column.type === "moments" || column.type === "durations";
  const remedy = isOdd ? "Write it in the same way as the rest of its column" : `Write a ${wanted} there`;
  throw new InputError(column.placeOf(row), `is ${text ? quoted(text) : "empty"}`, remedy + otherwise);
}
