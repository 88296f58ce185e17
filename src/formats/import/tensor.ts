import { range } from "../../math/linalg/vector.ts";
import { brief, InputError, quoted, type Path } from "../../problem/input-error.ts";
import { LIMITS } from "../../problem/limits.ts";
import { parseQuotedNumber } from "../../problem/number-text.ts";

/** An array of any rank, with its last index varying fastest. */
export interface Tensor {
  readonly shape: readonly number[];
  readonly data: Float64Array;
}

export const sizeOfShape = (shape: readonly number[]): number => shape.reduce((size, length) => size * length, 1);

export const shapeText = (shape: readonly number[]): string => `(${shape.join(", ")})`;

const squeezed = (shape: readonly number[]): number[] => shape.filter((length) => length !== 1);

/** Whether the tensor has this shape, give or take axes of length 1. */
export const fits = ({ shape }: Tensor, wanted: readonly number[]): boolean =>
  squeezed(shape).join() === squeezed(wanted).join();

export const isTensor = (value: unknown): value is Tensor =>
  typeof value === "object" && value !== null && Reflect.get(value, "data") instanceof Float64Array;

export const isOrdinary = (value: number): boolean => Math.abs(value) <= LIMITS.magnitude;

/** From nested lists or from a NumPy array. Every entry must be a finite number. */
export function tensorOf(value: unknown, path: Path): Tensor {
  const tensor = isTensor(value) ? value : fromLists(value, path);
  const bad = tensor.data.findIndex((entry) => !isOrdinary(entry));
  if (tensor.data.length === 0) throw new InputError(path, "is empty", "Give it some numbers");
  if (bad < 0) return tensor;
  const index = tensor.shape.map(
    (length, axis) => Math.floor(bad / sizeOfShape(tensor.shape.slice(axis + 1))) % length,
  );
  throw new InputError(
    [...path, ...index],
    `is ${tensor.data[bad]}`,
    `Write a finite number there, of at most ${brief(LIMITS.magnitude)}`,
  );
}

function fromLists(value: unknown, path: Path): Tensor {
  const shape: number[] = [];
  for (let inner = value; Array.isArray(inner); inner = inner[0]) shape.push(inner.length);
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
    if (number === null) {
      const found = typeof item === "string" ? quoted(item) : item === null ? "null" : "not a number";
      throw new InputError([...path, ...index], `is ${found}`, "Write a finite number there");
    }
    entries.push(number);
  };
  visit(value, []);
  return { shape, data: Float64Array.from(entries) };
}

export const listOf = (length: number, entry: (i: number) => number): number[] => range(length).map(entry);

export const matrixOf = (size: number, entry: (i: number, j: number) => number): number[][] =>
  range(size).map((i) => listOf(size, (j) => entry(i, j)));
