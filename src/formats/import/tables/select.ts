/** Finds the columns and rows that a user names. */

import { range } from "../../../math/linalg/vector.ts";
import { InputError, listed, quoted } from "../../../problem/input-error.ts";
import { parseNumber } from "../../../problem/number-text.ts";
import type { Choices } from "../choices.ts";
import { cellText, distinctCells, rowCountOf, titleOf, type Table } from "./table.ts";
import { sinceFirst } from "./time-column.ts";

function findColumn(table: Table, given: string | number): number {
  const text = String(given).trim();
  const tests = [
    (name: string): boolean => typeof given === "string" && name === text,
    (name: string): boolean => typeof given === "string" && name.toLowerCase() === text.toLowerCase(),
    (_: string, j: number): boolean => String(j + 1) === text,
  ];
  return tests.map((test) => table.findIndex(({ name }, j) => text !== "" && test(name, j))).find((j) => j >= 0) ?? -1;
}

export function columnNamed(table: Table, given: string | number): number {
  const found = findColumn(table, given);
  if (found >= 0) return found;
  const names = table.filter(({ name }) => name).map(({ name }) => quoted(name));
  const numbers = `a number from 1 to ${table.length}`;
  throw new InputError(
    [],
    `has no column ${quoted(String(given))}`,
    `Give ${names.length > 0 ? `${listed(names, "or")}, or ` : ""}${numbers}`,
  );
}

/**
 * Finds the columns that `--columns` lists. An entry that is not a column's name may be a range, as in pc1:pc10 or
 * 3-12.
 */
export function columnsNamed(table: Table, entries: NonNullable<Choices["columns"]>): number[] {
  const columns = entries.flatMap((entry) => {
    const ends = String(entry).split(/:|(?<=^\d+)-/);
    if (ends.length !== 2 || findColumn(table, entry) >= 0) return columnNamed(table, entry);
    const [first, last] = ends.map((end) => columnNamed(table, end));
    return range(Math.abs(last - first) + 1).map((n) => first + n * Math.sign(last - first));
  });
  const repeat = columns.find((j, n) => columns.indexOf(j) < n);
  if (repeat !== undefined)
    throw new InputError([`Column ${titleOf(table, repeat)}`], "is chosen twice", "List it once");
  return columns;
}

const LISTED_VALUES = 12;

/**
 * Returns the rows that match the `where` filter. Values are compared as text, ignoring case, and as numbers: 3 matches
 * "3.0", and also "day 3" in a time column.
 */
export function rowsWhere(table: Table, where: NonNullable<Choices["where"]> = {}): number[] {
  let rows = range(rowCountOf(table));
  for (const [name, given] of Object.entries(where)) {
    const j = columnNamed(table, name);
    const column = table[j].type === "moments" ? sinceFirst(table[j]).column : table[j];
    const wanted = [given].flat().map((value) => String(value).trim());
    const texts = new Set(wanted.map((text) => text.toLowerCase()));
    const numbers = new Set(wanted.map(parseNumber));
    rows = rows.filter((row) => numbers.has(column.values[row]) || texts.has(cellText(column, row).toLowerCase()));
    if (rows.length > 0) continue;
    const cause = `has no row left with ${listed(wanted.map(quoted), "or")} in column ${titleOf(table, j)}`;
    throw new InputError(
      [],
      cause,
      `Its values include ${listed(distinctCells(table[j], LISTED_VALUES - 1).map(quoted))}`,
    );
  }
  return rows;
}
