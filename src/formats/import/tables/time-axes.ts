/** Which axes of an array of points count the times and the particles. */

import { InputError } from "../../../problem/input-error.ts";
import { LIMITS } from "../../../problem/limits.ts";
import { leafOf, type NamedTensor } from "../arrays/named-arrays.ts";
import { indexOf, shapeText, sizeOfShape, type Tensor } from "../arrays/tensor.ts";
import { adviceOn } from "../choices.ts";
import type { InputFile } from "../reader.ts";
import type { CellColumn } from "./table.ts";

/**
 * The shape of the axes that index the points. The last axis holds the coordinates and is excluded, unless the array is
 * times × particles for a one-dimensional problem.
 */
export function rowShapeOf(
  { shape, name }: NamedTensor,
  t: Tensor | undefined,
  { request, notes }: InputFile,
): readonly number[] {
  if (shape.length < 1 || shape.length > 3 || (shape.length === 3 && !t && shape[0] > 1 && shape[1] > 1))
    throw new InputError(
      [name],
      `has the shape ${shapeText(shape)}`,
      "Make it points × coordinates, or times × points × coordinates with the times as t or named by --time-column",
    );
  if (
    shape.length === 3 &&
    shape[0] === shape[1] &&
    shape[0] > 1 &&
    t?.shape.join() === String(shape[0]) &&
    !request.transpose
  )
    notes.say(
      `${name} has as many times as particles, and the times were assumed to be its first axis. ${adviceOn("swap", request)}.`,
    );
  if (shape.length !== 2) return shape.slice(0, 2);
  if (!t || t.data.length === 1 || shape[1] === 1) return [shape[0]];
  if (request.dimension) return request.dimension === 1 ? shape : [shape[0]];
  const isRising = t.data.every((time, n) => n === 0 || time > t.data[n - 1]);
  if (t.data.length !== shape[0] || (isRising && shape[1] > LIMITS.dimension)) return shape;
  if (!isRising) return [shape[0]];
  notes.say(
    `The array ${name} was read as times × particles in one dimension. If each row is one point, give it the shape ${shapeText([shape[0], 1, shape[1]])}.`,
  );
  return shape;
}

/**
 * Expands an array of times to one time per point. The array may hold a single time, one time per point, or one time
 * per index along either axis of `rowShape`.
 */
export function timeColumn(
  { shape, data, name: key }: NamedTensor,
  rowShape: readonly number[],
  isSecondAxis: boolean,
): CellColumn {
  const rows = sizeOfShape(rowShape);
  const inner = rowShape[1] ?? 1;
  const isAlongSecond =
    data.length === inner && (isSecondAxis || data.length !== rowShape[0] || (shape.length > 1 && shape[0] === 1));
  if (![1, rows, ...rowShape].includes(data.length))
    throw new InputError(
      [key],
      `has the shape ${shapeText(shape)}, but the points have ${shapeText(rowShape)}`,
      "Give one time for all the points, one for each row, or one for each index along an axis",
    );
  const placeAt = (row: number): number =>
    data.length === rows ? row : data.length === 1 ? 0 : isAlongSecond ? row % inner : Math.floor(row / inner);
  return {
    name: leafOf(key),
    kind: "time",
    cells: new Float64Array(rows).map((_, row) => data[placeAt(row)]),
    placeOf: (row) => [key, ...indexOf(shape, placeAt(row))],
  };
}
