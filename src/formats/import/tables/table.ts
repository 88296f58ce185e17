/**
 * The table types that all imported points pass through, whether they come from text, JSON, a sheet or arrays. A reader
 * produces `Cells`, and `types.ts` parses those into a `Table`.
 */

import type { FieldName } from "../../../math/checks/field-errors.ts";
import { range } from "../../../math/linalg/vector.ts";
import { pathText, quoted, type Path } from "../../../problem/input-error.ts";
import { exactText, isMissing } from "../../../problem/number-text.ts";
import { AmbiguousInput } from "../choices.ts";

export interface CellColumn {
  /** The column's name as the file spells it, or "" if it has none. */
  readonly name: string;
  readonly cells: readonly unknown[] | Float64Array;
  /**
   * The column's role, if the file's structure determines it. A `side` column is a separate list that came with an
   * array of points, so it is not a coordinate.
   */
  readonly kind?: "time" | "side" | FieldName;
  /** Where a cell is in the file, for a message. */
  readonly placeOf: (row: number) => Path;
}

/** A column's type and its parsed values. */
export interface Typed {
  readonly type: "numbers" | "moments" | "durations" | "text";
  /** NaN where a cell is not of the type. A moment is in milliseconds since 1970. */
  readonly values: Float64Array;
  /** A note on how the cells were read, if something was assumed. It completes the sentence "In column 2, …". */
  readonly reading?: string;
  /** The unit of a column of durations, if the cells state one. */
  readonly unit?: string;
  /** Set if the column can be read in two ways. The question is asked only if the column is used. */
  readonly question?: AmbiguousInput;
}

export type Column = CellColumn & Typed;
/** The unparsed columns of a table. They all have the same length. */
export type Cells = readonly CellColumn[];
export type Table = readonly Column[];

/** A file with more columns than this almost certainly has one point per column. */
export const MAX_COLUMNS = 65_536;

export const rowCountOf = (table: Cells): number => table[0]?.cells.length ?? 0;

export function cellText({ cells }: CellColumn, row: number): string {
  const cell = cells[row] ?? "";
  return typeof cell === "string" ? cell.trim() : typeof cell === "number" ? exactText(cell) : JSON.stringify(cell);
}

/** Whether a cell failed to parse as its column's type, and is not a missing-value marker such as NA. */
export const isUnreadable = (column: Column, row: number): boolean =>
  Number.isNaN(column.values[row]) && !isMissing(cellText(column, row));

/** How messages refer to a column: by its quoted name, or by its number if it has no name. */
export const titleOf = (table: Cells, j: number): string => (table[j].name ? quoted(table[j].name) : String(j + 1));

/** Lists a column's distinct values in file order, each with its number of rows. It stops after `most` + 1 values. */
export function tallyOf(column: Column, most: number): { text: string; rows: number }[] {
  const tally = new Map<string | number, { text: string; rows: number }>();
  for (let row = 0; row < column.values.length && tally.size <= most; row++) {
    const key = Number.isNaN(column.values[row]) ? cellText(column, row) : column.values[row];
    const entry = tally.get(key) ?? { text: cellText(column, row), rows: 0 };
    if (entry.rows++ === 0 && !isMissing(entry.text)) tally.set(key, entry);
  }
  return [...tally.values()];
}

export const distinctCells = (column: Column, most: number): string[] => tallyOf(column, most).map(({ text }) => text);

/**
 * Concatenates tables that have the same columns. It adds a time column called `name`, which holds the label of the
 * table that each row came from.
 */
export function joined(parts: readonly { readonly label: string; readonly table: Cells }[], name: string): Cells {
  const origins = parts.flatMap((part) => range(rowCountOf(part.table)).map((row) => ({ ...part, row })));
  const columns = parts[0].table.map((column, j): CellColumn => ({
    name: column.name,
    cells: origins.map(({ table, row }) => table[j].cells[row]),
    placeOf: (n) => [`${origins[n].label}, ${pathText(origins[n].table[j].placeOf(origins[n].row))}`],
  }));
  return [
    ...columns,
    { name, kind: "time", cells: origins.map(({ label }) => label), placeOf: (n) => [origins[n].label] },
  ];
}

export const isText = ({ type }: Column): boolean => type !== "numbers";

/** A column with no more values than this may be a label even if its name does not say so. */
export const FEW_VALUES = 12;
