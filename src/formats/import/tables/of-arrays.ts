/** Finds the points among a file's arrays, with their times and fields, and lays them out as a table. */

import { FIELDS } from "../../../math/checks/field-errors.ts";
import { InputError, listed, quoted } from "../../../problem/input-error.ts";
import { isList, type NamedArrays } from "../arrays/named-arrays.ts";
import { isTensor, shapeText, tensorOf, tensorWithGaps } from "../arrays/tensor.ts";
import { adviceOn, type Request } from "../choices.ts";
import type { InputFile } from "../reader.ts";
import { namesTime, plainName, POINT_NAMES, TIME_NAMES, timeNameIn, TIMESTEP_NAMES } from "./names.ts";
import { tableOfMatrix } from "./of-matrix.ts";
import { joined, type Cells } from "./table.ts";
import { timeColumn } from "./time-axes.ts";
import { timesInNames } from "./times.ts";

export function tableOfArrays(arrays: NamedArrays, file: InputFile): { table: Cells; isLists?: boolean } {
  const { request } = file;
  const chosen = request.timeColumn === undefined ? undefined : arrays.spelling(String(request.timeColumn));
  const timeKey =
    chosen !== undefined && arrays.isNumbers(chosen)
      ? chosen
      : arrays.spelling(...TIME_NAMES, ...(request.hasTimesteps && request.purpose === "grade" ? TIMESTEP_NAMES : []));
  const candidates = arrays.keys.filter((key) => key !== timeKey && arrays.shape(key)?.length);
  const matrices = candidates.filter((key) => !isList(arrays.shape(key)));
  if (matrices.length > 0 && candidates.length > 1)
    file.offers.arrays = candidates.map((name) => ({ name, shape: shapeText(arrays.shape(name) ?? []) }));
  if (request.array === undefined && isOnePerTime(arrays, matrices, request)) {
    const parts = matrices.map((label) => ({ label, table: tableOfMatrix(arrays, label, undefined, file, false) }));
    file.notes.say(`The arrays ${listed(matrices.map(quoted))} were each read as the points at one time.`);
    return { table: joined(parts, timeNameIn(matrices[0])) };
  }
  const key =
    request.array === undefined ? pointsKeyOf(arrays, matrices, candidates, file) : arrayNamed(arrays, request.array);
  const isMatrix = key !== undefined && (request.array !== undefined || !isList(arrays.shape(key)));
  return isMatrix
    ? { table: tableOfMatrix(arrays, key, timeKey, file) }
    : { table: tableOfLists(arrays, key ?? candidates[0], timeKey, key !== undefined), isLists: true };
}

/**
 * Whether the file has one array of points per time: arrays of equal width with names like day0 and day7. For a time
 * course, any names are accepted if they contain numbers or if the user gave the times.
 */
function isOnePerTime(
  arrays: NamedArrays,
  matrices: readonly string[],
  { purpose, times, transpose }: Request,
): boolean {
  const shapes = matrices.map((key) => arrays.shape(key) ?? []);
  const isAlike = shapes.every(
    (shape) => shape.length === 2 && shape[transpose ? 0 : 1] === shapes[0][transpose ? 0 : 1],
  );
  const hasTimes = timesInNames(matrices) && (purpose === "course" || matrices.every(namesTime));
  return matrices.length > 1 && isAlike && !arrays.has("x") && Boolean(hasTimes || times?.length === matrices.length);
}

function arrayNamed(arrays: NamedArrays, name: string): string {
  const key = arrays.keys.find((candidate) => candidate === name) ?? arrays.spelling(name);
  if (key === undefined)
    throw new InputError([], `has no array ${quoted(name)}. It has ${arrays.describe()}`, "Name one of those arrays");
  return key;
}

/**
 * Finds the key of the array of points. Returns undefined if the file has only lists, which are read as table columns.
 */
function pointsKeyOf(
  arrays: NamedArrays,
  matrices: readonly string[],
  candidates: readonly string[],
  { request, notes }: InputFile,
): string | undefined {
  // If the file also has a matrix, a list with a name such as "samples" holds labels and not points.
  const isPoints = (key: string): boolean =>
    matrices.length === 0 || !isList(arrays.shape(key)) || plainName(key) === "x";
  const key = POINT_NAMES.map((name) => arrays.spelling(name)).find((found) => found !== undefined && isPoints(found));
  if (key !== undefined) {
    const others = matrices.filter((other) => other !== key && /^arr_\d+$/.test(other));
    if (others.length > 0)
      notes.say(
        `The points were read from ${arrays.describe([key])} and not from ${arrays.describe(others)}. ${adviceOn("array", request)}.`,
      );
    return key;
  }
  if (matrices.length === 0 && candidates.length > 0) return undefined;
  if (candidates.length === 1) return candidates[0];
  const known = 'a problem ("format": "bridge-lab"), a mixture (weights, means, covariances) or points (x)';
  if (request.purpose === "grade" && candidates.length > 0) {
    const remedy = `Name the array of points "x", or name the arrays of the paths' starts and ends "start" and "end". ${adviceOn("array", request)}`;
    throw new InputError([], `has none of the fields that Bridge Lab knows. It has ${arrays.describe()}`, remedy);
  }
  const remedy = candidates.length > 0 ? `${adviceOn("array", request)}, or give ${known}` : `Give ${known}`;
  throw new InputError([], `has none of the fields that Bridge Lab knows. It has ${arrays.describe()}`, remedy);
}

/** Builds a table with one column for every list that is as long as the list named `first`. */
function tableOfLists(arrays: NamedArrays, first: string, timeKey: string | undefined, isNamedPoints: boolean): Cells {
  // If the value is empty or is not a list, `tensorOf` throws the appropriate error.
  if (!arrays.shape(first)?.length || arrays.shape(first)?.[0] === 0) tensorOf(arrays.take(first), [first]);
  const [length = 0] = arrays.shape(first) ?? [];
  const keys = arrays.listsOfLength(length).filter((key) => key !== timeKey);
  const isLine = isNamedPoints && !arrays.has("y");
  const columns = keys.map((key) => {
    const kind = isLine ? FIELDS.find((field) => plainName(field) === plainName(key)) : undefined;
    return { ...arrays.column(key), kind };
  });
  if (timeKey === undefined) return columns;
  return [
    ...columns,
    arrays.listsOfLength(length).includes(timeKey)
      ? { ...arrays.column(timeKey), kind: isTensor(arrays.take(timeKey)) ? "time" : undefined }
      : timeColumn({ ...tensorWithGaps(arrays.take(timeKey), [timeKey]), name: timeKey }, [length], false),
  ];
}
