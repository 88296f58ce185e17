/** Arrays of one axis, as columns. */

import type { NamedArrays } from "../arrays/named-arrays.ts";
import { isTensor } from "../arrays/tensor.ts";
import { columnOf, type Column } from "./table.ts";

export const isList = (shape: readonly number[] = []): boolean =>
  shape.length === 1 || (shape.length === 2 && shape[1] === 1);

export function listColumn(arrays: NamedArrays, key: string): Column {
  const name = arrays.ownName(key);
  const value = arrays.take(key);
  const placeOf = (row: number): (string | number)[] => [key, row];
  return isTensor(value) ? { name, values: value.data, placeOf } : columnOf(name, (value as unknown[]).flat(), placeOf);
}

export const listsOfLength = (arrays: NamedArrays, length: number): string[] =>
  arrays.unused.filter((key) => isList(arrays.shape(key)) && arrays.shape(key)?.[0] === length);
