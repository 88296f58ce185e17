import { diagonalRows, range } from "../../math/linalg/vector.ts";
import { counted, InputError, quoted } from "../../problem/input-error.ts";
import { parseNumber } from "../../problem/number-text.ts";

const PASTED = ["The pasted matrix"];

/**
 * Splits a pasted matrix into rows of cells. It accepts spreadsheet cells and the output of NumPy, Python and MATLAB.
 */
function cellsOf(text: string): string[][] {
  const split = (row: string, separator: RegExp): string[] =>
    row
      .split(separator)
      .map((cell) => cell.trim())
      .filter(Boolean);
  const bracketed = [...text.matchAll(/\[([^[\]]*)\]/g)].map(([, inside]) => inside);
  // Inside brackets, a comma is always a separator and never a decimal mark. A line break does not end a row, because
  // NumPy wraps long rows, but MATLAB's semicolon does.
  if (bracketed.length > 0) return bracketed.flatMap((inside) => inside.split(";")).map((row) => split(row, /[\s,]+/));
  const separator = /\t/.test(text) ? /\t/ : /;/.test(text) ? /;/ : /\d,\s*-?[\d.]/.test(text) ? /,/ : /\s+/;
  return text.split(/[\r\n]+/).map((row) => split(row, separator));
}

/** Parses a pasted `size` × `size` matrix. A list of `size` numbers is read as the diagonal. */
export function parseMatrixText(text: string, size: number): number[][] {
  if (/\.\.\.|…/.test(text)) {
    throw new InputError(PASTED, 'is shortened with "..."', "In NumPy, copy matrix.tolist() instead");
  }
  const rows = cellsOf(text)
    .filter((cells) => cells.length > 0)
    .map((cells) =>
      cells.map((cell) => {
        const value = parseNumber(cell);
        if (value === null)
          throw new InputError(PASTED, `has ${quoted(cell)} where a number should be`, "Copy the numbers alone");
        return value;
      }),
    );
  const entries = rows.flat();
  if (entries.length === size && (rows.length === 1 || rows.length === size)) return diagonalRows(entries);
  if (entries.length === size * size && (rows.length === 1 || rows.every((row) => row.length === size))) {
    return range(size).map((i) => entries.slice(i * size, (i + 1) * size));
  }
  throw new InputError(
    PASTED,
    `has ${counted(entries.length, "number")} in ${counted(rows.length, "row")}`,
    `Paste ${size} rows of ${size}, or ${size} numbers for a diagonal`,
  );
}
