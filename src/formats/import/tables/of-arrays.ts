/** Finds the points among a file's arrays, with their times and fields, and lays them out as a table. */

import { FIELDS, type FieldName } from "../../../math/checks/field-errors.ts";
import { range } from "../../../math/linalg/vector.ts";
import { InputError, quoted } from "../../../problem/input-error.ts";
import { leafOf, type NamedArrays } from "../arrays/named-arrays.ts";
import {
  fits,
  indexOf,
  isTensor,
  shapeText,
  sizeOfShape,
  tensorOf,
  tensorWithGaps,
  withAxesSwapped,
  type Tensor,
} from "../arrays/tensor.ts";
import { adviceOn } from "../choices.ts";
import type { InputFile } from "../reader.ts";
import { FIELD_NAMES, plainName, TIME_NAMES } from "./names.ts";
import { columnOf, MAX_COLUMNS, transposed, type Column, type Table } from "./table.ts";
import { rowShapeOf, timeColumn } from "./time-axes.ts";

const POINT_NAMES = ["x", "points", "samples", "xs", "xt", "ys", "positions", "paths", "trajectories", "data", "arr0"];
const COLUMN_NAMES = ["columns", "featurenames", "names", "coordinates"];

const isList = (shape: readonly number[] = []): boolean => shape.length === 1 || (shape.length === 2 && shape[1] === 1);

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

function listColumn(arrays: NamedArrays, key: string, name = key): Column {
  const value = arrays.take(key);
  const placeOf = (row: number): (string | number)[] => [key, row];
  return isTensor(value) ? { name, values: value.data, placeOf } : columnOf(name, (value as unknown[]).flat(), placeOf);
}

const listsOfLength = (arrays: NamedArrays, length: number): string[] =>
  arrays.unused.filter((key) => isList(arrays.shape(key)) && arrays.shape(key)?.[0] === length);

/** Every list that is as long as `first` is a column. */
function tableOfLists(arrays: NamedArrays, first: string, timeKey: string | undefined, isNamedPoints: boolean): Table {
  if (!arrays.shape(first)?.length || arrays.shape(first)?.[0] === 0) tensorOf(arrays.take(first), [first]);
  const [length = 0] = arrays.shape(first) ?? [];
  const keys = listsOfLength(arrays, length).filter((key) => key !== timeKey);
  // The lists of one object all have its name before theirs. R's own names may have dots too, as Sepal.Length has.
  const isNested = keys.every((key) => key.includes(".") && key.split(".")[0] === first.split(".")[0]);
  const isLine = isNamedPoints && !arrays.has("y");
  const columns = keys.map((key) => {
    const kind = isLine ? FIELDS.find((field) => plainName(field) === plainName(key)) : undefined;
    return { ...listColumn(arrays, key, isNested && keys.length > 2 ? leafOf(key) : key), kind };
  });
  if (timeKey === undefined) return columns;
  return [
    ...columns,
    listsOfLength(arrays, length).includes(timeKey)
      ? { ...listColumn(arrays, timeKey), kind: isTensor(arrays.take(timeKey)) ? "time" : undefined }
      : timeColumn(arrays, timeKey, [length], false),
  ];
}

function tableOfMatrix(arrays: NamedArrays, key: string, timeKey: string | undefined, file: InputFile): Table {
  const { request, notes } = file;
  const stored = tensorWithGaps(arrays.take(key), [key]);
  const isFlipped = request.transpose === true && stored.shape.length === 2;
  const read = (name: string): Tensor => {
    const tensor = name === key ? stored : tensorWithGaps(arrays.take(name), [name]);
    return isFlipped && tensor.shape.length === 2 ? withAxesSwapped(tensor) : tensor;
  };
  const columnsOf = (name: string, width: number, kind?: FieldName): Column[] => {
    const { shape, data } = read(name);
    if (width > MAX_COLUMNS)
      throw new InputError(
        [name],
        `has the shape ${shapeText(shape)}`,
        `It looks transposed. ${adviceOn("transpose", request)}`,
      );
    return range(width).map((j) => ({
      name: kind ? `${kind} ${j + 1}` : "",
      kind,
      values: new Float64Array(data.length / width).map((_, row) => data[row * width + j]),
      placeOf: (row) => [
        name,
        ...(isFlipped ? indexOf(shape, row * width + j).reverse() : indexOf(shape, row * width + j)),
      ],
    }));
  };

  // A time that is text, or that the user has passed over, is one of the side columns.
  const ownTime =
    request.timeColumn === undefined || plainName(String(request.timeColumn)) === plainName(timeKey ?? "");
  const time = timeKey !== undefined && ownTime && arrays.isNumbers(timeKey) ? timeKey : undefined;
  const x = read(key);
  const rowShape = rowShapeOf(
    { ...x, name: key },
    time === undefined ? undefined : tensorWithGaps(arrays.take(time), [time]),
    file,
  );
  const rows = sizeOfShape(rowShape);
  const dimension = x.data.length / rows;
  if (
    time !== undefined &&
    rowShape.length === 2 &&
    rowShape[0] === rowShape[1] &&
    rows > 1 &&
    arrays.shape(time)?.join() === String(rowShape[0]) &&
    !request.transpose
  )
    notes.say(
      `${key} has as many times as particles, and the times were taken to come first. ${adviceOn("swap", request)}.`,
    );

  const names = namesOfColumns(arrays, dimension);
  const points = columnsOf(key, dimension).map((column, j) => ({ ...column, name: names?.[j] ?? "" }));
  const times =
    time === undefined ? [] : [timeColumn(arrays, time, rowShape, request.transpose === true && !isFlipped)];
  const fields = FIELDS.flatMap((field) => {
    const name = arrays.spelling(...FIELD_NAMES[field]);
    if (name === undefined || name === key) return [];
    const shape = arrays.shape(name) ?? [];
    const width =
      field === "logDensity" ? 1 : field === "responsibilities" ? Math.ceil(sizeOfShape(shape) / rows) : dimension;
    const wanted = width === dimension && field !== "responsibilities" ? stored.shape : [...rowShape, width];
    if (fits({ shape }, wanted)) return columnsOf(name, width, field);
    if (request.purpose !== "grade" || (name.length === 1 && arrays.shape(name)?.length === 0)) return [];
    throw new InputError(
      [name],
      `has the shape ${shapeText(tensorWithGaps(arrays.take(name), [name]).shape)}`,
      `Make it ${shapeText(wanted)}, to suit ${key}`,
    );
  });
  if (request.purpose === "grade") refuseUnknown(arrays, key, stored.shape);
  const sides = rowShape.length === 1 ? listsOfLength(arrays, rows) : [];
  return [
    ...points,
    ...times,
    ...fields,
    ...sides.map((name): Column => ({ ...listColumn(arrays, name, leafOf(name)), kind: "side" })),
  ];
}

/** An array that is shaped like the points is surely meant to be graded, so no verdict may leave it out. */
function refuseUnknown(arrays: NamedArrays, key: string, shape: readonly number[]): void {
  const unknown = arrays.unused.find(
    (name) => arrays.shape(name)?.length && sizeOfShape(arrays.shape(name) ?? []) === sizeOfShape(shape),
  );
  if (unknown === undefined) return;
  throw new InputError(
    [unknown],
    `is shaped like ${key}, but its name does not say what it is`,
    "Name it control, score, velocity, drift or lookUp, or leave it out",
  );
}

function namesOfColumns(arrays: NamedArrays, dimension: number): string[] | undefined {
  const key = arrays.spelling(...COLUMN_NAMES);
  const isNames = key !== undefined && arrays.shape(key)?.join() === String(dimension) && !arrays.isNumbers(key);
  return isNames ? (arrays.take(key) as unknown[]).map(String) : undefined;
}
