import Papa from "papaparse";
import { exactText } from "../../problem/number-text.ts";

export type Cell = string | number | null;

/** Text that a spreadsheet would run as a formula, and so is written after an apostrophe. A negative number is not. */
const FORMULA = /^(?!-[\d.]+(e[+-]\d+)?$)(\s*[=+\-@]|[\t\r])/;

/** Every line ends in a line feed. Numbers are exact, and null is an empty cell. */
export function formatCsv(rows: readonly (readonly Cell[])[]): string {
  const cells = rows.map((row) => row.map((cell) => (typeof cell === "number" ? exactText(cell) : cell)));
  // Some locales' spreadsheets split at semicolons, so text that has one is quoted too.
  const quotes = (cell: unknown): boolean => typeof cell === "string" && cell.includes(";");
  return `${Papa.unparse(cells, { newline: "\n", escapeFormulae: FORMULA, quotes })}\n`;
}

/** Without it at the start of a file, Excel misreads every letter that has an accent. */
export const BYTE_ORDER_MARK = "\ufeff";
