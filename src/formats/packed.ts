/**
 * Large matrices as typed arrays, for a worker or the browser's storage. A browser copies lists number by number, which
 * holds the page up for a tenth of a second per million, and a typed array at once.
 */

import { zeros, type Rows } from "../math/linalg/vector.ts";

/** Which entries of each row are kept: all, those up to the diagonal, or that alone. */
type Form = "full" | "symmetric" | "diagonal";

export interface PackedRows {
  readonly entries: Float64Array<ArrayBuffer>;
  readonly columns: number;
  readonly form: Form;
}

/** In `outline`, each matrix is replaced by its place in the list. With no matrices, it is the value itself. */
export interface Packed {
  readonly outline: unknown;
  readonly matrices: readonly PackedRows[];
}

/** Smaller matrices are left as they are. */
const FEWEST_NUMBERS = 256;

/** The matrices of a problem never change, so an edit need pack only those that are new. */
const known = new WeakMap<Rows, PackedRows>();

export const isMatrix = (value: unknown): value is Rows =>
  Array.isArray(value) && Array.isArray(value[0]) && typeof value[0][0] === "number";

function formOf(rows: Rows): Form {
  if (rows.length !== rows[0].length) return "full";
  if (rows.every((row, i) => row.every((entry, j) => i === j || Object.is(entry, 0)))) return "diagonal";
  return rows.every((row, i) => row.every((entry, j) => Object.is(entry, rows[j][i]))) ? "symmetric" : "full";
}

const rowCountOf = ({ entries, columns, form }: PackedRows): number =>
  form === "full" ? entries.length / columns : columns;

function packRows(rows: Rows): PackedRows | undefined {
  const { length: columns } = rows[0];
  const packed = known.get(rows);
  if (rows.length * columns < FEWEST_NUMBERS) return undefined;
  if (packed && rowCountOf(packed) === rows.length) return packed;
  const isNumbers = (row: unknown): boolean =>
    Array.isArray(row) && row.length === columns && row.every((entry) => typeof entry === "number");
  if (!rows.every(isNumbers)) return undefined;
  const form = formOf(rows);
  const entries = new Float64Array(
    { full: rows.length * columns, symmetric: (columns * (columns + 1)) / 2, diagonal: columns }[form],
  );
  let at = 0;
  rows.forEach((row, i) => {
    for (let j = form === "diagonal" ? i : 0; j < (form === "full" ? columns : i + 1); j++) entries[at++] = row[j];
  });
  known.set(rows, { entries, columns, form });
  return known.get(rows);
}

export function unpackRows(packed: PackedRows): Rows {
  const { entries, columns, form } = packed;
  const rows = Array.from({ length: rowCountOf(packed) }, () => zeros(columns));
  for (let i = 0, at = 0; i < rows.length; i++) {
    if (form === "full") for (let j = 0; j < columns; j++) rows[i][j] = entries[at++];
    else for (let j = form === "diagonal" ? i : 0; j <= i; j++) rows[i][j] = rows[j][i] = entries[at++];
  }
  known.set(rows, packed);
  return rows;
}

/** How many numbers it has once unpacked. */
export const sizeOfPacked = (packed: PackedRows): number => rowCountOf(packed) * packed.columns;

/** Replaces the parts for which `replace` gives something. Parts that were shared stay shared, and unchanged ones the same. */
function replaceParts(root: unknown, replace: (part: object) => object | undefined): unknown {
  const done = new Map<object, unknown>();
  const within = (part: object): object => {
    const isList = Array.isArray(part);
    if (!isList && Object.getPrototypeOf(part) !== Object.prototype) return part;
    const before: unknown[] = Object.values(part);
    const after = before.map(visit);
    if (after.every((value, i) => Object.is(value, before[i]))) return part;
    return isList ? after : Object.fromEntries(Object.keys(part).map((key, i) => [key, after[i]]));
  };
  const visit = (part: unknown): unknown => {
    if (typeof part !== "object" || part === null || (Array.isArray(part) && typeof part[0] === "number")) return part;
    if (!done.has(part)) done.set(part, replace(part) ?? within(part));
    return done.get(part);
  };
  return visit(root);
}

export function pack(value: unknown): Packed {
  const matrices: PackedRows[] = [];
  const outline = replaceParts(value, (part) => {
    if (!isMatrix(part)) return undefined;
    const packed = packRows(part);
    // No JSON holds a typed array, so a user's own field cannot be taken for this.
    return packed ? { matrixAt: Uint32Array.of(matrices.push(packed) - 1) } : part;
  });
  return { outline, matrices };
}

/** Puts the unpacked matrices back into an outline. */
export const filledIn = (outline: unknown, matrices: readonly Rows[]): unknown =>
  replaceParts(outline, (part) => {
    if (isMatrix(part)) return part;
    return "matrixAt" in part && part.matrixAt instanceof Uint32Array ? matrices[part.matrixAt[0]] : undefined;
  });

export const unpack = ({ outline, matrices }: Packed): unknown => filledIn(outline, matrices.map(unpackRows));
