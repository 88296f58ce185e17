/** Numbers as binary files store them. A type is named as in NumPy, by a letter and a number of bytes, such as "f4". */

import { InputError, type Path } from "../../../problem/input-error.ts";
import { sizeOfShape, type Tensor } from "./tensor.ts";

type Read = (view: DataView, at: number, little: boolean) => number;

/** Limits memory use. Every entry is stored as a float64, so a file of one-byte integers grows eightfold when read. */
const MAX_ENTRIES = 2 ** 24;

function fromFloat16(bits: number): number {
  const sign = bits >> 15 ? -1 : 1;
  const exponent = (bits >> 10) & 31;
  const fraction = (bits & 1023) / 1024;
  if (exponent === 31) return fraction ? NaN : sign * Infinity;
  return sign * (exponent ? (1 + fraction) * 2 ** (exponent - 15) : fraction * 2 ** -14);
}

const float32Scratch = new DataView(new ArrayBuffer(4));

/**
 * Decodes an extended-precision float. `head` holds the sign bit and a 15-bit exponent, and `significand` is below 2.
 */
function fromExtendedFloat(head: number, significand: number): number {
  const exponent = head & 0x7fff;
  return exponent === 0 ? 0 : (head >> 15 ? -significand : significand) * 2 ** (exponent - 16383);
}

const intelLongDouble: Read = (view, at) =>
  fromExtendedFloat(view.getUint16(at + 8, true), Number(view.getBigUint64(at, true)) / 2 ** 63);
const quadruple: Read = (view, at) =>
  fromExtendedFloat(view.getUint16(at + 14, true), 1 + Number(view.getBigUint64(at + 6, true)) / 2 ** 64);

const READERS: Record<string, Read> = {
  f8: (view, at, little) => view.getFloat64(at, little),
  f4: (view, at, little) => view.getFloat32(at, little),
  f2: (view, at, little) => fromFloat16(view.getUint16(at, little)),
  f12: intelLongDouble,
  f16: intelLongDouble,
  // bfloat16, the upper half of a float32.
  bf2: (view, at, little) => (
    float32Scratch.setUint32(0, view.getUint16(at, little) << 16),
    float32Scratch.getFloat32(0)
  ),
  i8: (view, at, little) => Number(view.getBigInt64(at, little)),
  i4: (view, at, little) => view.getInt32(at, little),
  i2: (view, at, little) => view.getInt16(at, little),
  i1: (view, at) => view.getInt8(at),
  u8: (view, at, little) => Number(view.getBigUint64(at, little)),
  u4: (view, at, little) => view.getUint32(at, little),
  u2: (view, at, little) => view.getUint16(at, little),
  u1: (view, at) => view.getUint8(at),
  b1: (view, at) => view.getUint8(at),
};

export const isNumberType = (type: string): boolean => Object.hasOwn(READERS, type);
export const widthOf = (type: string): number => Number(type.replace(/\D/g, ""));
export const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/**
 * Tells apart the two 16-byte formats of NumPy's longdouble: Intel's 80-bit format and ARM's 128-bit format. In Intel's
 * format, the top bit of the significand is set in every number except zero.
 */
function isQuadruple(view: DataView, count: number): boolean {
  let anySet = false;
  for (let at = 0; at < 16 * count; at += 16) {
    const isSet = view.getUint8(at + 7) >= 128;
    const isZero = view.getUint16(at + 8, true) % 0x8000 === 0;
    if (isSet === isZero) return true;
    anySet ||= isSet;
  }
  return !anySet;
}

interface Storage {
  readonly type: string;
  readonly shape: readonly number[];
  readonly little?: boolean;
  /** Whether the first index varies fastest, as in Fortran and MATLAB. */
  readonly columnMajor?: boolean;
}

export function decodeTensor(
  bytes: Uint8Array,
  { type, shape, little = true, columnMajor }: Storage,
  path: Path,
): Tensor {
  const view = viewOf(bytes);
  const count = sizeOfShape(shape);
  const width = widthOf(type);
  if (!(count * width <= bytes.length)) throw new InputError(path, "is cut off", "Save or copy the whole file again");
  if (count > MAX_ENTRIES) throw new InputError(path, "holds too many entries", "Save a smaller part of the array");
  const read = type === "f16" && isQuadruple(view, count) ? quadruple : READERS[type];
  const place = columnMajor ? columnMajorPlace(shape) : (index: number): number => index;
  return { shape, data: new Float64Array(count).map((_, index) => read(view, place(index) * width, little)) };
}

/** Returns a function that converts an entry's row-major index to its column-major index. */
function columnMajorPlace(shape: readonly number[]): (index: number) => number {
  return (index) => {
    let place = 0;
    for (let axis = shape.length - 1, rest = index; axis >= 0; rest = Math.floor(rest / shape[axis--])) {
      place = place * shape[axis] + (rest % shape[axis]);
    }
    return place;
  };
}
