import { exactText } from "../../problem/number-text.ts";

export type Cell = string | number | null;

/** Text is quoted when it must be, and never begins in a way that a spreadsheet would run as a formula. */
function cellText(cell: Cell): string {
  if (typeof cell !== "string") return cell === null ? "" : exactText(cell);
  const inert = /^\s*[=+\-@]|^[\t\r]/.test(cell) ? `'${cell}` : cell;
  return /[",;\n\r]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

export const csvLine = (cells: readonly Cell[]): string => `${cells.map(cellText).join(",")}\n`;
