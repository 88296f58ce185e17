/** Numbers as binary files store them. A type is named as in NumPy, by a letter and a number of bytes, such as "f4". */

import { InputError, type Path } from "../../../problem/input-error.ts";
import { sizeOfShape, type Tensor } from "./tensor.ts";

type Read = (view: DataView, at: number, little: boolean) => number;

/** Each entry becomes eight bytes. Without this limit, a file of one-byte integers could take eight times its size. */
const MAX_ENTRIES = 2 ** 24;

function half(bits: number): number {
  const sign = bits >> 15 ? -1 : 1;
  const exponent = (bits >> 10) & 31;
  const fraction = (bits & 1023) / 1024;
  if (exponent === 31) return fraction ? NaN : sign * Infinity;
  return sign * (exponent ? (1 + fraction) * 2 ** (exponent - 15) : fraction * 2 ** -14);
}

const single = new DataView(new ArrayBuffer(4));

/** `head` is a sign and 15 bits of exponent, and `significand` lies below 2. */
function extended(head: number, significand: number): number {
  const exponent = head & 0x7fff;
  return exponent === 0 ? 0 : (head >> 15 ? -significand : significand) * 2 ** (exponent - 16383);
}

const intelLongDouble: Read = (view, at) =>
  extended(view.getUint16(at + 8, true), Number(view.getBigUint64(at, true)) / 2 ** 63);
const quadruple: Read = (view, at) =>
  extended(view.getUint16(at + 14, true), 1 + Number(view.getBigUint64(at + 6, true)) / 2 ** 64);

const READERS: Record<string, Read> = {
  f8: (view, at, little) => view.getFloat64(at, little),
  f4: (view, at, little) => view.getFloat32(at, little),
  f2: (view, at, little) => half(view.getUint16(at, little)),
  f12: intelLongDouble,
  f16: intelLongDouble,
  // bfloat16, the upper half of a float32.
  bf2: (view, at, little) => (single.setUint32(0, view.getUint16(at, little) << 16), single.getFloat32(0)),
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

/** NumPy's longdouble is Intel's 80 bits on a PC, where every number but zero has its top bit set, and 128 bits on ARM. */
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
  if (!(count * width <= bytes.length)) throw new InputError(path, "is cut off", "Save or copy it again, whole");
  if (count > MAX_ENTRIES) throw new InputError(path, "holds too many entries", "Save a part of it");
  const read = type === "f16" && isQuadruple(view, count) ? quadruple : READERS[type];
  const place = columnMajor ? columnMajorPlace(shape) : (index: number): number => index;
  return { shape, data: new Float64Array(count).map((_, index) => read(view, place(index) * width, little)) };
}

/** Where an entry, counted with the last index fastest, is stored when the first index is fastest. */
function columnMajorPlace(shape: readonly number[]): (index: number) => number {
  return (index) => {
    let place = 0;
    for (let axis = shape.length - 1, rest = index; axis >= 0; rest = Math.floor(rest / shape[axis--])) {
      place = place * shape[axis] + (rest % shape[axis]);
    }
    return place;
  };
}
