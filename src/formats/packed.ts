/**
 * Packs large matrices into typed arrays before they are sent to a worker or stored. A browser copies a typed array
 * almost instantly, whereas copying ordinary arrays blocks the page for about 0.1 s per million numbers.
 */

import { zeros, type Rows } from "../math/linalg/vector.ts";

/** Which entries of a matrix are stored: all of them, the lower triangle with the diagonal, or only the diagonal. */
type Form = "full" | "symmetric" | "diagonal";

export interface PackedRows {
  readonly entries: Float64Array<ArrayBuffer>;
  readonly columns: number;
  readonly form: Form;
}

/**
 * `outline` is the original value with each large matrix replaced by its index in `matrices`. If there are no large
 * matrices, `outline` is the original value itself.
 */
export interface Packed {
  readonly outline: unknown;
  readonly matrices: readonly PackedRows[];
}

/** A matrix with fewer entries than this is not packed. */
const FEWEST_NUMBERS = 256;

/** Caches the packed matrices. A problem's matrices are immutable, so after an edit only the new ones need packing. */
const packedCache = new WeakMap<Rows, PackedRows>();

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
  const packed = packedCache.get(rows);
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
  packedCache.set(rows, { entries, columns, form });
  return packedCache.get(rows);
}

export function unpackRows(packed: PackedRows): Rows {
  const { entries, columns, form } = packed;
  const rows = Array.from({ length: rowCountOf(packed) }, () => zeros(columns));
  for (let i = 0, at = 0; i < rows.length; i++) {
    if (form === "full") for (let j = 0; j < columns; j++) rows[i][j] = entries[at++];
    else for (let j = form === "diagonal" ? i : 0; j <= i; j++) rows[i][j] = rows[j][i] = entries[at++];
  }
  packedCache.set(rows, packed);
  return rows;
}

/** The number of entries in the matrix after unpacking. */
export const sizeOfPacked = (packed: PackedRows): number => rowCountOf(packed) * packed.columns;

/**
 * Copies a nested value, replacing each object for which `replace` returns a value. Shared objects stay shared, and
 * objects with no replacement inside them are reused.
 */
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
    // The index is a typed array, which JSON cannot contain, so a user's own field is never mistaken for this marker.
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
