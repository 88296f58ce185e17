import Papa from "papaparse";
import { exactText } from "../../problem/number-text.ts";

export type Cell = string | number | null;

/**
 * Matches text that a spreadsheet would run as a formula. Such text is written with a leading apostrophe. Negative
 * numbers do not match.
 */
const FORMULA = /^(?!-[\d.]+(e[+-]\d+)?$)(\s*[=+\-@]|[\t\r])/;

/** Every line ends in a line feed. Numbers are exact, and null is an empty cell. */
export function formatCsv(rows: readonly (readonly Cell[])[]): string {
  const cells = rows.map((row) => row.map((cell) => (typeof cell === "number" ? exactText(cell) : cell)));
  // Some locales' spreadsheets split at semicolons, so text that has one is quoted too.
  const quotes = (cell: unknown): boolean => typeof cell === "string" && cell.includes(";");
  return `${Papa.unparse(cells, { newline: "\n", escapeFormulae: FORMULA, quotes })}\n`;
}

/**
 * Put this at the start of a CSV file. Without it, Excel does not read the file as UTF-8, and garbles accented letters.
 */
export const BYTE_ORDER_MARK = "\ufeff";
