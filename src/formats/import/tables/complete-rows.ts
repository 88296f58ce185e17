import { brief, counted, InputError, listed, quoted } from "../../../problem/input-error.ts";
import { LIMITS } from "../../../problem/limits.ts";
import { isMissing } from "../../../problem/number-text.ts";
import type { Notes } from "../../../problem/schema/notes.ts";
import { isOrdinary } from "../arrays/tensor.ts";
import { adviceOn, type Request } from "../choices.ts";
import { cellText, titleOf, type Table } from "./table.ts";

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
  checkMarks(table, columns, notes);
  const isImport = (request.purpose ?? "import") === "import";
  const gaps = new Map<number, number>();
  const complete = rows.filter((row) => {
    let isComplete = true;
    for (const j of columns) {
      const column = table[j];
      if (isOrdinary(column.values[row])) continue;
      const text = cellText(column, row);
      if (!isImport || !(isMissing(text) || request.dropUnreadable)) {
        const wanted = Number.isFinite(column.values[row])
          ? `number of at most ${brief(LIMITS.magnitude)}`
          : "finite number";
        const otherwise = isImport
          ? `. ${adviceOn("unreadable", request)}. ${adviceOn("columns", request)}`
          : ": every row counts here";
        throw new InputError(
          column.placeOf(row),
          `is ${text ? quoted(text) : "empty"}`,
          `Write a ${wanted} there${otherwise}`,
        );
      }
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

/** With both marks, "1,234" could be a thousand times what it is taken for. */
function checkMarks(table: Table, columns: readonly number[], notes: Notes): void {
  const [comma, point] = ([",", "."] as const).map((mark) =>
    columns.map((j) => table[j]).find(({ marks }) => marks?.[mark]),
  );
  const first = comma?.marks?.[","];
  if (!comma || !first) return;
  if (!point) return notes.say("Read commas as decimal marks.");
  throw new InputError(
    comma.placeOf(first.row),
    `is ${quoted(first.text)}, but the table uses both decimal commas and points`,
    "Use one kind, with no thousands separators",
  );
}
