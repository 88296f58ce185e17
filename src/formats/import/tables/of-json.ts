/** The layouts in which pandas and R write a table as JSON. */

import { isFields, type Fields } from "../../../problem/schema/fields.ts";
import type { Notes } from "../../../problem/schema/notes.ts";
import type { Cells } from "./table.ts";

const isCell = (value: unknown): boolean => typeof value !== "object" || value === null;
const isRecord = (value: unknown): value is Fields => isFields(value) && Object.values(value).every(isCell);
const keysOf = (records: readonly Fields[]): string[] => [...new Set(records.flatMap(Object.keys))];

/** One list per key. R leaves a missing value out of its record. */
export const listsOfRecords = (records: readonly Fields[]): Record<string, unknown[]> =>
  Object.fromEntries(
    keysOf(records).map((key) => [key, records.map((record) => (Object.hasOwn(record, key) ? record[key] : null))]),
  );

const tableOfLists = (lists: readonly (readonly [string, readonly unknown[]])[]): Cells =>
  lists.map(([name, cells], j) => ({ name, cells, placeOf: (row) => [`Row ${row + 1}, column ${j + 1}`] }));

/** Rows of cells, some of which are not numbers. A first row of nothing but words is the header. */
export function tableOfRows(rows: readonly (readonly unknown[])[], given?: readonly unknown[]): Cells {
  const hasHeader =
    !given && rows.length > 1 && rows[0].every((cell) => typeof cell === "string" && Number.isNaN(Number(cell)));
  const [names, body] = hasHeader ? [rows[0], rows.slice(1)] : [given, rows];
  return tableOfLists((names ?? rows[0]).map((name, j) => [names ? String(name) : "", body.map((cells) => cells[j])]));
}

/** pandas' orient "split", "table", "columns" or "index". Undefined if it is none of them. */
export function tableOfFrame(json: Fields, notes: Notes): Cells | undefined {
  const { columns, data, schema } = json;
  if (Array.isArray(columns) && Array.isArray(data) && data.length > 0 && data.every(Array.isArray))
    return tableOfRows(data, columns);
  if (isFields(schema) && Array.isArray(data) && data.every(isRecord)) {
    const index = Array.isArray(schema.primaryKey) ? schema.primaryKey : [];
    return tableOfLists(
      Object.entries(listsOfRecords(data)).filter(([name]) => !(index.includes(name) && name === "index")),
    );
  }

  const inner = Object.values(json);
  if (inner.length === 0 || !inner.every(isRecord)) return undefined;
  const outerKeys = Object.keys(json);
  const innerKeys = keysOf(inner);
  if (innerKeys.length === 0) return undefined;
  // Rows are numbered and columns named. If that does not tell them apart, there are more rows than columns.
  const [isOuterNumbered, isInnerNumbered] = [outerKeys, innerKeys].map((keys) =>
    keys.every((key) => /^\d+$/.test(key)),
  );
  const isByRow = isOuterNumbered === isInnerNumbered ? outerKeys.length > innerKeys.length : isOuterNumbered;
  if (isOuterNumbered === isInnerNumbered)
    notes.say(`Took the ${isByRow ? "outer" : "inner"} keys for the rows, since there are more of them.`);
  if (isByRow) return tableOfLists(Object.entries(listsOfRecords(inner)));
  return tableOfLists(outerKeys.map((name, j) => [name, innerKeys.map((key) => inner[j][key])]));
}
