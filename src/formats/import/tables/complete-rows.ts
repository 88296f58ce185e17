import { sum } from "../../../math/linalg/vector.ts";
import { brief, counted, InputError, listed, quoted } from "../../../problem/input-error.ts";
import { LIMITS } from "../../../problem/limits.ts";
import { isMissing } from "../../../problem/number-text.ts";
import type { Notes } from "../../../problem/schema/notes.ts";
import { isOrdinary } from "../arrays/tensor.ts";
import { adviceOn, isForImport, type Request } from "../choices.ts";
import { cellText, titleOf, type Column, type Table } from "./table.ts";

/**
 * The rows that have a number in each of these columns. On import, a row with a missing value is dropped. Otherwise it is
 * refused, since a sampler that diverges must not pass. A word among the numbers is refused too, unless
 * the user asks to drop such rows.
 */
export function completeRows(
  table: Table,
  columns: readonly number[],
  rows: readonly number[],
  request: Request,
  notes: Notes,
): number[] {
  const odd = rarerMarks(table, columns);
  if (odd.mark === ".") notes.say("Read commas as decimal marks.");
  const isImport = isForImport(request);
  const gaps = new Map<number, number>();
  const complete = rows.filter((row) => {
    let isComplete = true;
    for (const j of columns) {
      const column = table[j];
      const hasOddMark = odd.rows.get(j)?.has(row) ?? false;
      if (isOrdinary(column.values[row]) && !hasOddMark) continue;
      if (!isImport || !(isMissing(cellText(column, row)) || request.dropUnreadable))
        refuse(column, row, hasOddMark, request);
      gaps.set(j, (gaps.get(j) ?? 0) + 1);
      isComplete = false;
    }
    return isComplete;
  });

  const worst = [...gaps].sort((a, b) => b[1] - a[1]);
  if (worst[0]?.[1] === rows.length) {
    const [j] = worst[0];
    throw new InputError(
      [`Column ${j + 1}`],
      table[j].name ? `is named ${titleOf(table, j)} but is empty` : "is empty",
      "Fill it in, or remove it",
    );
  }
  const where = listed(worst.map(([j, count]) => `${brief(count)} in column ${titleOf(table, j)}`));
  if (complete.length === 0)
    throw new InputError([], `has a missing value in every row: ${where}`, adviceOn("columns", request));
  if (complete.length < rows.length)
    notes.say(
      `Dropped ${counted(rows.length - complete.length, "row")} of ${brief(rows.length)} with a missing${request.dropUnreadable ? " or unreadable" : ""} value: ${where}.`,
    );
  return complete;
}

function refuse(column: Column, row: number, hasOddMark: boolean, request: Request): never {
  const otherwise = isForImport(request)
    ? `. ${adviceOn("unreadable", request)}. ${adviceOn("columns", request)}`
    : ": every row counts here";
  if (hasOddMark) {
    const cause = "has the rarer mark in a table that uses both decimal commas and points";
    throw new InputError(column.placeOf(row), cause, `Use one kind, with no thousands separators${otherwise}`);
  }
  const text = cellText(column, row);
  const wanted = Number.isFinite(column.values[row]) ? `number of at most ${brief(LIMITS.magnitude)}` : "finite number";
  throw new InputError(
    column.placeOf(row),
    `is ${text ? quoted(text) : "empty"}`,
    `Write a ${wanted} there${otherwise}`,
  );
}

/**
 * With both marks, "1,234" could be a thousand times what it is taken for. So the cells with the rarer one cannot be read.
 * This gives their rows, per column.
 */
export function rarerMarks(
  table: Table,
  columns: readonly number[],
): { mark: "," | "."; rows: Map<number, Set<number>> } {
  const [commas, points] = ([",", "."] as const).map((mark) =>
    sum(columns.map((j) => table[j].marks?.[mark].length ?? 0)),
  );
  const mark = commas > points ? "." : ",";
  return { mark, rows: new Map(columns.map((j) => [j, new Set(table[j].marks?.[mark])])) };
}
