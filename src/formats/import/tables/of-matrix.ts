/** Converts an array of points to a table, adding columns for the file's times, fields and other per-point lists. */

import { FIELDS, type FieldName } from "../../../math/checks/field-errors.ts";
import { range } from "../../../math/linalg/vector.ts";
import { InputError } from "../../../problem/input-error.ts";
import type { NamedArrays } from "../arrays/named-arrays.ts";
import {
  fits,
  indexOf,
  shapeText,
  sizeOfShape,
  tensorWithGaps,
  withAxesSwapped,
  type Tensor,
} from "../arrays/tensor.ts";
import { adviceOn } from "../choices.ts";
import type { InputFile } from "../reader.ts";
import { FIELD_NAMES, plainName } from "./names.ts";
import { MAX_COLUMNS, type CellColumn, type Cells } from "./table.ts";
import { rowShapeOf, timeColumn } from "./time-axes.ts";

const COLUMN_NAMES = ["columns", "featurenames", "names", "coordinates"];

export function tableOfMatrix(
  arrays: NamedArrays,
  key: string,
  timeKey: string | undefined,
  file: InputFile,
  withOthers = true,
): Cells {
  const { request } = file;
  const stored = tensorWithGaps(arrays.take(key), [key]);
  // MATLAB users often store paths as paths × coordinates × times. The shape of the time array reveals that layout.
  const [paths, across, along] = stored.shape;
  const hasTimesLast =
    stored.shape.length === 3 && across !== along && arrays.shape(timeKey ?? "")?.join() === [paths, along].join();
  const isFlipped = hasTimesLast || (request.transpose === true && stored.shape.length === 2);
  const read = (name: string): Tensor => {
    const tensor = name === key ? stored : tensorWithGaps(arrays.take(name), [name]);
    return isFlipped && tensor.shape.length === stored.shape.length ? withAxesSwapped(tensor) : tensor;
  };
  const inFileOrder = (index: number[]): number[] =>
    isFlipped ? [...index.slice(0, -2), ...index.slice(-2).reverse()] : index;
  const columnsOf = (name: string, width: number, kind?: FieldName): CellColumn[] => {
    const { shape, data } = read(name);
    if (width > MAX_COLUMNS)
      throw new InputError(
        [name],
        `has the shape ${shapeText(shape)}`,
        `The array looks transposed. ${adviceOn("transpose", request)}`,
      );
    return range(width).map((j) => ({
      name: kind ? `${kind} ${j + 1}` : "",
      kind,
      cells: new Float64Array(data.length / width).map((_, row) => data[row * width + j]),
      placeOf: (row) => [name, ...inFileOrder(indexOf(shape, row * width + j))],
    }));
  };

  // If the time array holds text, or the user chose another time column, it is treated like any other per-point list.
  const usesTimeArray =
    request.timeColumn === undefined || plainName(String(request.timeColumn)) === plainName(timeKey ?? "");
  const time = timeKey !== undefined && usesTimeArray && arrays.isNumbers(timeKey) ? timeKey : undefined;
  const x = read(key);
  const countsTimes = time === undefined && x.shape.length === 3 && request.times !== undefined;
  const steps = x.shape[request.transpose ? 1 : 0];
  const t = countsTimes
    ? { name: "t", shape: [steps], data: Float64Array.from(range(steps)) }
    : time === undefined
      ? undefined
      : { ...tensorWithGaps(arrays.take(time), [time]), name: time };
  const rowShape = rowShapeOf({ ...x, name: key }, t, file);
  const rows = sizeOfShape(rowShape);
  const dimension = x.data.length / rows;

  const names = namesOfColumns(arrays, dimension);
  const points = columnsOf(key, dimension).map((column, j) => ({ ...column, name: names?.[j] ?? "" }));
  if (!withOthers) return points;
  const times = t ? [timeColumn(t, rowShape, request.transpose === true && !isFlipped)] : [];
  const fields = FIELDS.flatMap((field) => {
    const name = arrays.spelling(...FIELD_NAMES[field]);
    if (name === undefined || name === key) return [];
    const shape = arrays.shape(name) ?? [];
    const width =
      field === "logDensity" ? 1 : field === "responsibilities" ? Math.ceil(sizeOfShape(shape) / rows) : dimension;
    const wanted = width === dimension && field !== "responsibilities" ? stored.shape : [...rowShape, width];
    if (fits({ shape }, wanted)) return columnsOf(name, width, field);
    // A single number with a name such as `s` or `eps` is a setting (like the ε of entropic transport) and not a field.
    const mayBeSetting = name.length === 1 || field === "eps";
    if (request.purpose !== "grade" || (mayBeSetting && shape.length === 0)) return [];
    throw new InputError(
      [name],
      `has the shape ${shapeText(tensorWithGaps(arrays.take(name), [name]).shape)}`,
      `Make it ${shapeText(wanted)}, to match ${key}`,
    );
  });
  if (request.purpose === "grade") refuseUnknown(arrays, key, stored.shape);
  const sides = rowShape.length === 1 ? arrays.listsOfLength(rows) : [];
  return [
    ...points,
    ...times,
    ...fields,
    ...sides.map((name): CellColumn => ({ ...arrays.column(name), kind: "side" })),
  ];
}

/**
 * Throws if an unused array has as many entries as the points. The user probably meant it to be graded, so it must not
 * be skipped silently.
 */
export function refuseUnknown(arrays: NamedArrays, key: string, shape: readonly number[]): void {
  const unknown = arrays.unused.find(
    (name) => arrays.shape(name)?.length && sizeOfShape(arrays.shape(name) ?? []) === sizeOfShape(shape),
  );
  if (unknown === undefined) return;
  throw new InputError(
    [unknown],
    `is shaped like ${key}, but its name does not say what it is`,
    'Name it control, score, velocity, drift, lookUp, eps, x0_pred or v_pred, or leave it out. If the two arrays are the starts and ends of paths, name them "start" and "end"',
  );
}

function namesOfColumns(arrays: NamedArrays, dimension: number): string[] | undefined {
  const key = arrays.spelling(...COLUMN_NAMES);
  const isNames = key !== undefined && arrays.shape(key)?.join() === String(dimension) && !arrays.isNumbers(key);
  return isNames ? (arrays.take(key) as unknown[]).map(String) : undefined;
}
