/** Finds a table's summary rows, such as "Mean" and "Total", so that they are not read as points. */

import type { Row } from "./cells.ts";

const SUMMARY = /^(grand |sub)?(totals?|sums?|means?|summe|mittelwert|moyenne)\W*$/i;
/**
 * These words could also be ordinary labels. They mark a summary only if they occur once at the end of the table, or
 * directly follow another summary row.
 */
const LAST_SUMMARY = /^(averages?|avg|median|std|s\.?d|sem?|stdev|st(andard|d)?\.? dev(iation)?|variance)\W*$/i;
/** These words are the most ambiguous, so they mark a summary only next to a row that is clearly a summary. */
const PERHAPS_SUMMARY = /^(min|max)(imum)?\W*$|^(n|count|cv\W*|range|[257][05]%)$/i;

/** Returns the summary rows below the table or below each of its blocks, and any remarks below the table. */
export function summaryRows(rows: readonly Row[]): Set<Row> {
  const wordOf = (row: Row | undefined, ...patterns: RegExp[]): string | undefined =>
    row?.cells.find((cell) => patterns.some((pattern) => pattern.test(cell)));
  const isRemark = ({ cells }: Row): boolean =>
    cells.length === 1 && rows[0].length > 1 && /\p{L}\W? \S/u.test(cells[0]);
  const isOnce = (row: Row): boolean => {
    const word = wordOf(row, SUMMARY, LAST_SUMMARY, PERHAPS_SUMMARY);
    return word !== undefined && rows.every((other) => other === row || !other.cells.includes(word));
  };
  const lastPoint = rows.findLastIndex((row) => row.cells.length > 0 && !isRemark(row) && !isOnce(row));
  // In a long table, if "Mean" is among the last six rows, all the rows after it are statistics too, whatever their
  // names.
  const mean = rows.findIndex((row, n) => n >= Math.max(rows.length - 6, 20) && wordOf(row, SUMMARY) && isOnce(row));
  const last = rows.slice(Math.min(lastPoint + 1, mean < 0 ? Infinity : mean));
  const footer = last.some((row) => isRemark(row) || wordOf(row, SUMMARY, LAST_SUMMARY)) ? last : [];
  // If more than an eighth of the rows contain a word such as "mean", that word is an ordinary label and not a summary.
  const totals = rows.filter(({ cells }) =>
    cells.some((cell) => cell.length > 2 && cell[0] > "9" && SUMMARY.test(cell)),
  );
  const found = new Set([...footer, ...(8 * totals.length <= rows.length ? totals : [])]);
  for (const [n, row] of rows.entries())
    if (found.has(rows[n - 1]) && wordOf(row, LAST_SUMMARY, PERHAPS_SUMMARY)) found.add(row);
  return found;
}
