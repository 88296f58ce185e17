/** Finds the points among a file's arrays, with their times and fields, and lays them out as a table. */

import { FIELDS } from "../../../math/checks/field-errors.ts";
import { InputError, quoted } from "../../../problem/input-error.ts";
import type { NamedArrays } from "../arrays/named-arrays.ts";
import { isTensor, shapeText, tensorOf } from "../arrays/tensor.ts";
import { adviceOn } from "../choices.ts";
import type { InputFile } from "../reader.ts";
import { isList, listColumn, listsOfLength } from "./lists.ts";
import { plainName, POINT_NAMES, TIME_NAMES } from "./names.ts";
import { tableOfMatrix } from "./of-matrix.ts";
import { transposed, type Table } from "./table.ts";
import { timeColumn } from "./time-axes.ts";

export function tableOfArrays(arrays: NamedArrays, file: InputFile): Table {
  const { request } = file;
  const timeKey = arrays.spelling(...TIME_NAMES);
  const candidates = arrays.keys.filter((key) => key !== timeKey && arrays.shape(key)?.length);
  const matrices = candidates.filter((key) => !isList(arrays.shape(key)));
  if (matrices.length > 0 && candidates.length > 1)
    file.offers.arrays = candidates.map((name) => ({ name, shape: shapeText(arrays.shape(name) ?? []) }));

  const key =
    request.array === undefined ? pointsKeyOf(arrays, matrices, candidates, file) : arrayNamed(arrays, request.array);
  const isMatrix = key !== undefined && (request.array !== undefined || !isList(arrays.shape(key)));
  if (isMatrix) return tableOfMatrix(arrays, key, timeKey, file);
  const table = tableOfLists(arrays, key ?? candidates[0], timeKey, key !== undefined);
  return request.transpose ? transposed(table) : table;
}

function arrayNamed(arrays: NamedArrays, name: string): string {
  const key = arrays.keys.find((candidate) => candidate === name) ?? arrays.spelling(name);
  if (key === undefined)
    throw new InputError([], `has no array ${quoted(name)}, but ${arrays.describe()}`, "Name one of those");
  return key;
}

/** Undefined if the file is lists, which are then the columns of a table. */
function pointsKeyOf(
  arrays: NamedArrays,
  matrices: readonly string[],
  candidates: readonly string[],
  { request, notes }: InputFile,
): string | undefined {
  // A list that is named "samples" beside a matrix is that matrix's labels.
  const isPoints = (key: string): boolean =>
    matrices.length === 0 || !isList(arrays.shape(key)) || plainName(key) === "x";
  const key = POINT_NAMES.map((name) => arrays.spelling(name)).find((found) => found !== undefined && isPoints(found));
  if (key !== undefined) {
    const others = matrices.filter((other) => other !== key && /^arr_\d+$/.test(other));
    if (others.length > 0)
      notes.say(`Took ${arrays.describe([key])} and not ${arrays.describe(others)}. ${adviceOn("array", request)}.`);
    return key;
  }
  if (matrices.length === 0 && candidates.length > 0) return undefined;
  if (candidates.length === 1) {
    notes.say(`Took ${arrays.describe(candidates)}, the only array, for the points.`);
    return candidates[0];
  }
  const known = 'a problem ("format": "bridge-lab"), a mixture (weights, means, covariances) or points (x)';
  const remedy = candidates.length > 0 ? `${adviceOn("array", request)}, or give ${known}` : `Give ${known}`;
  throw new InputError([], `has none of the fields that Bridge Lab knows, but ${arrays.describe()}`, remedy);
}

/** Every list that is as long as `first` is a column. */
function tableOfLists(arrays: NamedArrays, first: string, timeKey: string | undefined, isNamedPoints: boolean): Table {
  // Reading what is empty, or no list at all, throws the error that suits it.
  if (!arrays.shape(first)?.length || arrays.shape(first)?.[0] === 0) tensorOf(arrays.take(first), [first]);
  const [length = 0] = arrays.shape(first) ?? [];
  const keys = listsOfLength(arrays, length).filter((key) => key !== timeKey);
  const isLine = isNamedPoints && !arrays.has("y");
  const columns = keys.map((key) => {
    const kind = isLine ? FIELDS.find((field) => plainName(field) === plainName(key)) : undefined;
    return { ...listColumn(arrays, key), kind };
  });
  if (timeKey === undefined) return columns;
  return [
    ...columns,
    listsOfLength(arrays, length).includes(timeKey)
      ? { ...listColumn(arrays, timeKey), kind: isTensor(arrays.take(timeKey)) ? "time" : undefined }
      : timeColumn(arrays, timeKey, [length], false),
  ];
}
