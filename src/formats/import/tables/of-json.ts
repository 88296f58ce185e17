/** The layouts in which pandas and R write a table as JSON. */

import { isFields, type Fields } from "../../../problem/schema/fields.ts";
import type { Notes } from "../../../problem/schema/notes.ts";
import type { Cells } from "./table.ts";

const isCell = (value: unknown): boolean => typeof value !== "object" || value === null;
const isRecord = (value: unknown): value is Fields => isFields(value) && Object.values(value).every(isCell);
const keysOf = (records: readonly Fields[]): string[] => [...new Set(records.flatMap(Object.keys))];

/**
 * Converts a list of records to one list per key. A key that a record lacks becomes null, because R omits missing
 * values.
 */
export const listsOfRecords = (records: readonly Fields[]): Record<string, unknown[]> =>
  Object.fromEntries(
    keysOf(records).map((key) => [key, records.map((record) => (Object.hasOwn(record, key) ? record[key] : null))]),
  );

const tableOfLists = (lists: readonly (readonly [string, readonly unknown[]])[]): Cells =>
  lists.map(([name, cells], j) => ({ name, cells, placeOf: (row) => [`Row ${row + 1}, column ${j + 1}`] }));

/** Builds a table from JSON rows. Unless `given` supplies the column names, a first row of only text is the header. */
export function tableOfRows(rows: readonly (readonly unknown[])[], given?: readonly unknown[]): Cells {
  const hasHeader =
    !given && rows.length > 1 && rows[0].every((cell) => typeof cell === "string" && Number.isNaN(Number(cell)));
  const [names, body] = hasHeader ? [rows[0], rows.slice(1)] : [given, rows];
  return tableOfLists((names ?? rows[0]).map((name, j) => [names ? String(name) : "", body.map((cells) => cells[j])]));
}

/**
 * Reads a pandas DataFrame that was saved with the orient "split", "table", "columns" or "index". Returns undefined for
 * any other JSON.
 */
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
  // The level with numeric keys holds the rows. If both levels or neither have them, the level with more keys does.
  const [isOuterNumbered, isInnerNumbered] = [outerKeys, innerKeys].map((keys) =>
    keys.every((key) => /^\d+$/.test(key)),
  );
  const isByRow = isOuterNumbered === isInnerNumbered ? outerKeys.length > innerKeys.length : isOuterNumbered;
  if (isOuterNumbered === isInnerNumbered)
    notes.say(
      `The ${isByRow ? "outer" : "inner"} keys of the JSON were read as the rows, because there are more of them.`,
    );
  if (isByRow) return tableOfLists(Object.entries(listsOfRecords(inner)));
  return tableOfLists(outerKeys.map((name, j) => [name, innerKeys.map((key) => inner[j][key])]));
}
