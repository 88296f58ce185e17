/** Finds the arrays that hold the start and the end of each path, in a file that is to be graded. */

import { InputError } from "../../../problem/input-error.ts";
import type { Request } from "../choices.ts";
import type { NamedArrays } from "./named-arrays.ts";
import { shapeText } from "./tensor.ts";

/**
 * Returns the keys of the arrays of path starts and path ends, if the file has both. One-dimensional arrays with these
 * names are treated as table columns instead, unless the problem is one-dimensional.
 */
export function keysOfEnds(arrays: NamedArrays, { dimension }: Request): [string, string] | undefined {
  const isNamed = arrays.has("start", "starts") && arrays.has("end", "ends");
  if (!isNamed && (arrays.has("x") || arrays.has("x2"))) return undefined;
  const [start, end] = isNamed
    ? [arrays.spelling("start", "starts"), arrays.spelling("end", "ends")]
    : [arrays.spelling("x0"), arrays.spelling("x1")];
  if (start === undefined || end === undefined) return undefined;
  const shapes = [start, end].map((key) => arrays.shape(key) ?? []);
  const holdsPoints = ([rows = 0, width]: readonly number[]): boolean =>
    dimension === 1 ? rows > 1 && (isNamed || width !== undefined) : width > 1;
  if (!shapes.every(holdsPoints)) return undefined;
  if (shapes[0].length > 2 || shapes[0].join() !== shapes[1].join()) {
    throw new InputError(
      [end],
      `has the shape ${shapeText(shapes[1])}, and ${start} has ${shapeText(shapes[0])}`,
      "Give both arrays the shape paths × coordinates, with one row per path. If a start has several ends, repeat its row",
    );
  }
  return [start, end];
}
