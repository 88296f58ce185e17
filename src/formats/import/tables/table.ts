/** The one form that all points take on their way in, whether they came as text, JSON, a sheet or arrays. */

import type { FieldName } from "../../../math/checks/field-errors.ts";
import { quoted, type Path } from "../../../problem/input-error.ts";
import { exactText, isMissing, parseNumber } from "../../../problem/number-text.ts";
import { saysRowNames } from "./names.ts";

export interface Column {
  /** As the file has it, or "" if it has none. */
  readonly name: string;
  /** NaN where a cell is not a number. */
  readonly values: Float64Array;
  /** By row, the text of each cell that is neither a number nor empty. */
  readonly words?: ReadonlyMap<number, string>;
  /** The rows whose numbers are written with each decimal mark. */
  readonly marks?: Readonly<Record<"," | ".", readonly number[]>>;
  /** What the file's structure says of it. A `side` column came beside an array of points, so it is no coordinate. */
  readonly kind?: "time" | "side" | FieldName;
  /** Where a cell is in the file, for a message. */
  placeOf(row: number): Path;
}

/** Its columns all have the same length. */
export type Table = readonly Column[];

/** More than this, and the file surely has one point per column. */
export const MAX_COLUMNS = 65_536;

/** A column with no more values than this, each repeated, may be a label even if its name does not say so. */
export const FEW_VALUES = 12;

export const rowCountOf = (table: Table): number => table[0]?.values.length ?? 0;

export function cellText({ values, words, kind }: Column, row: number): string {
  // In an array, NaN is what the file has. In a table it stands for an empty cell.
  return words?.get(row) ?? (Number.isNaN(values[row]) && words && !kind ? "" : exactText(values[row]));
}

/** How a message calls a column. */
export const titleOf = (table: Table, j: number): string => (table[j].name ? quoted(table[j].name) : String(j + 1));

/** Gathers a column's cells one by one, and keeps only the text of those that are not numbers. */
export class ColumnBuilder {
  private readonly values: number[] = [];
  private readonly words = new Map<number, string>();
  private readonly marks = { ",": [] as number[], ".": [] as number[] };

  add(cell: unknown): void {
    const row = this.values.length;
    if (typeof cell === "number") return void this.values.push(cell);
    const text =
      typeof cell === "string" ? cell.trim() : cell === null || cell === undefined ? "" : JSON.stringify(cell);
    const value = parseNumber(text);
    this.values.push(value ?? NaN);
    if (value === null && text) this.words.set(row, text);
    else if (text.includes(".")) this.marks["."].push(row);
    else if (text.includes(",")) this.marks[","].push(row);
  }

  build(name: string, placeOf: Column["placeOf"]): Column {
    return { name, values: Float64Array.from(this.values), words: this.words, marks: this.marks, placeOf };
  }
}

export function columnOf(name: string, cells: Iterable<unknown>, placeOf: Column["placeOf"]): Column {
  const builder = new ColumnBuilder();
  for (const cell of cells) builder.add(cell);
  return builder.build(name, placeOf);
}

/** With no more words than this for each number, it is a column of numbers that has faults. */
const WORDS_PER_NUMBER = 4;

/** Marks of a missing value count as neither words nor numbers. */
export function isText({ values, words }: Column): boolean {
  if (!words?.size) return false;
  const numbers = values.reduce((count, value) => count + Number(!Number.isNaN(value)), 0);
  return [...words.values()].filter((word) => !isMissing(word)).length > WORDS_PER_NUMBER * numbers;
}

/** Its different cells, in the order of the file. It stops once there are more than `most`. */
export function distinctCells(column: Column, most: number): string[] {
  const cells = new Set<string | number>();
  for (let row = 0; row < column.values.length && cells.size <= most; row++)
    cells.add(column.words?.get(row) ?? column.values[row]);
  return [...cells].map(String).filter((cell) => !isMissing(cell));
}

/** Rows become columns. A first column of text gives their names. */
export function transposed(table: Table): Table {
  const names = isText(table[0]) || saysRowNames(table[0].name) ? table[0] : undefined;
  const body = table.slice(names ? 1 : 0);
  // The cells are numbers by now, so which decimal mark each had must be carried over.
  const marked = body.map(({ marks }) => ({ ",": new Set(marks?.[","]), ".": new Set(marks?.["."]) }));
  const cellsWith = (mark: "," | ".", row: number): number[] =>
    marked.flatMap((rows, j) => (rows[mark].has(row) ? j : []));
  return Array.from(table[0].values, (_, row) => ({
    ...columnOf(
      names ? cellText(names, row) : "",
      body.map((column) => column.words?.get(row) ?? column.values[row]),
      (j) => body[j].placeOf(row),
    ),
    marks: { ",": cellsWith(",", row), ".": cellsWith(".", row) },
  }));
}

/** Tables that have the same columns, one below the other, with a further column that says which each row came from. */
export function joined(parts: readonly { readonly label: string; readonly table: Table }[], name: string): Table {
  const origins = parts.flatMap((part) => Array.from(part.table[0].values, (_, row) => ({ ...part, row })));
  const columns = parts[0].table.map((column, j) =>
    columnOf(
      column.name,
      origins.map(({ table, row }) => cellText(table[j], row)),
      (n) => [`${origins[n].label}, ${origins[n].table[j].placeOf(origins[n].row)[0]}`],
    ),
  );
  return [
    ...columns,
    columnOf(
      name,
      origins.map(({ label }) => label),
      (n) => [origins[n].label],
    ),
  ];
}
