import { range } from "../../../math/linalg/vector.ts";
import { brief, InputError, quoted, type Path } from "../../../problem/input-error.ts";
import { LIMITS } from "../../../problem/limits.ts";
import { isMissing, parseQuotedNumber } from "../../../problem/number-text.ts";

/** An array of any rank, with its last index varying fastest. */
export interface Tensor {
  readonly shape: readonly number[];
  readonly data: Float64Array;
}

export const sizeOfShape = (shape: readonly number[]): number => shape.reduce((size, length) => size * length, 1);

export const shapeText = (shape: readonly number[]): string => `(${shape.join(", ")})`;

const squeezed = (shape: readonly number[]): number[] => shape.filter((length) => length !== 1);

/** Whether the tensor has the wanted shape, ignoring axes of length 1. */
export const fits = ({ shape }: Pick<Tensor, "shape">, wanted: readonly number[]): boolean =>
  squeezed(shape).join() === squeezed(wanted).join();

export const isTensor = (value: unknown): value is Tensor =>
  typeof value === "object" && value !== null && Reflect.get(value, "data") instanceof Float64Array;

export const isOrdinary = (value: number): boolean => Math.abs(value) <= LIMITS.magnitude;

/** Converts an index into the flat data to one index per axis. */
export const indexOf = (shape: readonly number[], at: number): number[] =>
  shape.map((length, axis) => Math.floor(at / sizeOfShape(shape.slice(axis + 1))) % length);

/**
 * The shape of a tensor, a number or nested lists. For lists, only the first entry at each depth is inspected. Returns
 * undefined for any other value.
 */
export function shapeOf(value: unknown): readonly number[] | undefined {
  if (isTensor(value)) return value.shape;
  if (Array.isArray(value)) return [value.length, ...(shapeOf(value[0]) ?? [])];
  return typeof value === "number" ? [] : undefined;
}

/**
 * Converts nested lists or a tensor to a tensor. Throws unless every entry is finite and within the magnitude limit.
 */
export function tensorOf(value: unknown, path: Path): Tensor {
  const tensor = nonEmpty(isTensor(value) ? value : fromLists(value, path, false), path);
  const bad = tensor.data.findIndex((entry) => !isOrdinary(entry));
  if (bad < 0) return tensor;
  throw new InputError(
    [...path, ...indexOf(tensor.shape, bad)],
    `is ${tensor.data[bad]}`,
    `Write a finite number there, of at most ${brief(LIMITS.magnitude)}`,
  );
}

/** Like `tensorOf`, but an entry may be missing or infinite. */
export const tensorWithGaps = (value: unknown, path: Path): Tensor =>
  nonEmpty(isTensor(value) ? value : fromLists(value, path, true), path);

function nonEmpty(tensor: Tensor, path: Path): Tensor {
  if (tensor.data.length === 0) throw new InputError(path, "is empty", "Save an array that holds numbers");
  return tensor;
}

/** Stacks tensors along a new first axis. Returns undefined unless they all have the same shape. */
export function stacked(tensors: readonly Tensor[]): Tensor | undefined {
  if (tensors.length === 0 || tensors.some(({ shape }) => shape.join() !== tensors[0].shape.join())) return undefined;
  const data = Float64Array.from(tensors.flatMap((tensor) => [...tensor.data]));
  return { shape: [tensors.length, ...squeezed(tensors[0].shape)], data };
}

/** Returns the tensor with its last two axes swapped. */
export function withAxesSwapped({ shape, data }: Tensor): Tensor {
  const [rows, columns] = shape.slice(-2);
  const size = rows * columns;
  const source = (at: number): number => at - (at % size) + (at % rows) * columns + Math.floor((at % size) / rows);
  return { shape: [...shape.slice(0, -2), columns, rows], data: data.map((_, at) => data[source(at)]) };
}

function fromLists(value: unknown, path: Path, hasGaps: boolean): Tensor {
  const shape = shapeOf(value) ?? [];
  const entries: number[] = [];
  const visit = (item: unknown, index: number[]): void => {
    if (index.length < shape.length) {
      if (!Array.isArray(item) || item.length !== shape[index.length]) {
        throw new InputError(
          [...path, ...index],
          `is not a list of ${shape[index.length]} entries like the first`,
          "Give every row the same length",
        );
      }
      return item.forEach((inner, i) => visit(inner, [...index, i]));
    }
    const number = typeof item === "number" ? item : typeof item === "string" ? parseQuotedNumber(item) : null;
    if (number === null && !(hasGaps && (item === null || (typeof item === "string" && isMissing(item))))) {
      const found = typeof item === "string" ? quoted(item) : item === null ? "null" : "not a number";
      throw new InputError([...path, ...index], `is ${found}`, "Write a finite number there");
    }
    entries.push(number ?? NaN);
  };
  visit(value, []);
  return { shape, data: Float64Array.from(entries) };
}

export const listOf = (length: number, entry: (i: number) => number): number[] => range(length).map(entry);

export const matrixOf = (size: number, entry: (i: number, j: number) => number): number[][] =>
  range(size).map((i) => listOf(size, (j) => entry(i, j)));
