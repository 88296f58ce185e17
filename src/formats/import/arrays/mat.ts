/**
 * MAT files as MATLAB, Octave and SciPy write them. Level 5 (`save -v6` and `-v7`) is a list of tagged elements, which may
 * nest and may be compressed. Level 4 is a list of plain matrices. Version 7.3 is HDF5, and is not read.
 */

import { range } from "../../../math/linalg/vector.ts";
import { InputError } from "../../../problem/input-error.ts";
import type { Fields } from "../../../problem/schema/fields.ts";
import { checkFileSize } from "../../text/decode.ts";
import { decompress } from "../archive.ts";
import { decodeTensor, viewOf, widthOf } from "./binary.ts";
import { textOf } from "./npy.ts";
import { sizeOfShape, type Tensor } from "./tensor.ts";

/** The number type for each MAT element type code, which is the index. The last three codes are text encodings. */
const NUMBER_TYPES = ",i1,u1,i2,u2,i4,u4,f4,,f8,,,i8,u8,,,u1,u2,u4".split(",");
const ELEMENT = { matrix: 14, compressed: 15, utf8: 16 };
const CLASS = { cell: 1, struct: 2, object: 3, char: 4, double: 6, uint64: 15, opaque: 17 };
const COMPLEX = 0x800;
const HEADER = 128;
const MAX_DEPTH = 16;

const damaged = (): InputError =>
  new InputError([], "is a MAT file that is cut off or damaged", "Save it again with save -v7");
const asText = (bytes: Uint8Array): string => new TextDecoder().decode(bytes).replace(/\0.*/s, "");

interface Element {
  readonly type: number;
  readonly bytes: Uint8Array;
}

function elementsOf(bytes: Uint8Array, little: boolean): Element[] {
  const view = viewOf(bytes);
  const elements: Element[] = [];
  for (let at = 0; at + 8 <= bytes.length;) {
    const tag = view.getUint32(at, little);
    // An element of up to four bytes has its length in the upper half of its tag.
    const isSmall = tag >>> 16 > 0;
    const [start, length] = isSmall ? [at + 4, tag >>> 16] : [at + 8, view.getUint32(at + 4, little)];
    if (start + length > bytes.length) throw damaged();
    elements.push({ type: tag & 0xffff, bytes: bytes.subarray(start, start + length) });
    at = tag === ELEMENT.compressed ? start + length : at + 8 * Math.ceil((start + length - at) / 8);
  }
  return elements;
}

/** Turns a matrix with one row into a list, because MATLAB stores every list as a matrix. */
const asList = (tensor: Tensor): Tensor =>
  tensor.shape.length === 2 && tensor.shape[0] === 1 ? { ...tensor, shape: tensor.shape.slice(1) } : tensor;

/**
 * Reads one MATLAB variable. `value` is undefined for unsupported kinds: sparse and complex arrays, functions, and
 * objects of `classdef` classes.
 */
function variableOf(
  { type, bytes }: Element,
  little: boolean,
  depth = 0,
): { name: string; value?: unknown; isObject?: boolean } {
  if (type !== ELEMENT.matrix || bytes.length === 0 || depth > MAX_DEPTH) return { name: "" };
  const numbersOf = (element?: Element, shape?: readonly number[]): Tensor => {
    const stored = NUMBER_TYPES[element?.type ?? 0];
    if (!element || !stored) throw damaged();
    const whole = [Math.floor(element.bytes.length / widthOf(stored))];
    return decodeTensor(element.bytes, { type: stored, shape: shape ?? whole, little, columnMajor: true }, []);
  };
  const [flagged, sized, named, ...parts] = elementsOf(bytes, little);
  const [flags] = numbersOf(flagged).data;
  const kind = flags & 0xff;
  if (!named) throw damaged();
  if (kind === CLASS.opaque) return { name: asText(sized.bytes), isObject: true };
  const shape = [...numbersOf(sized).data];
  const name = asText(named.bytes);
  if (shape.length > 8 || shape.some((length) => !Number.isInteger(length) || length < 0)) throw damaged();
  const valuesOf = (elements: readonly Element[]): unknown[] =>
    elements.map((each) => variableOf(each, little, depth + 1).value);

  if (sizeOfShape(shape) === 0 || flags & COMPLEX) return { name };
  if (kind >= CLASS.double && kind <= CLASS.uint64) return { name, value: asList(numbersOf(parts[0], shape)) };
  if (kind === CLASS.cell) return { name, value: valuesOf(parts) };
  if (kind === CLASS.char) {
    // The shape counts characters, not bytes, so UTF-8 is decoded first. The characters are stored column by column.
    const isUtf8 = parts[0]?.type === ELEMENT.utf8;
    const letters = isUtf8
      ? [...new TextDecoder().decode(parts[0].bytes)]
      : Array.from(numbersOf(parts[0]).data, (code) => textOf(Float64Array.of(code)));
    if (letters.length < shape[0]) throw damaged();
    const rows = range(shape[0]).map((n) =>
      range(Math.floor(letters.length / shape[0]))
        .map((k) => letters[k * shape[0] + n])
        .join("")
        .replaceAll("\0", "")
        .trim(),
    );
    return { name, value: rows.length === 1 ? rows[0] : rows };
  }
  if (kind !== CLASS.struct && kind !== CLASS.object) return { name };

  const [lengths, keys, ...members] = parts.slice(kind === CLASS.object ? 1 : 0);
  const [length] = numbersOf(lengths).data;
  if (!keys || !(length >= 1)) throw damaged();
  const count = Math.floor(keys.bytes.length / length);
  const values = valuesOf(members);
  const fields = Array.from({ length: count }, (_, k): [string, unknown] => {
    const own = values.filter((_value, n) => n % count === k);
    return [asText(keys.bytes.subarray(k * length, (k + 1) * length)), own.length === 1 ? own[0] : own];
  });
  return { name, value: Object.fromEntries(fields) };
}

export function readMat5(bytes: Uint8Array): Fields {
  const order = asText(bytes.subarray(HEADER - 2, HEADER));
  if (order !== "IM" && order !== "MI") throw damaged();
  const little = order === "IM";
  let size = 0;
  const variables = elementsOf(bytes.subarray(HEADER), little)
    .flatMap((element) => {
      if (element.type !== ELEMENT.compressed) return element;
      const unpacked = decompress(element.bytes);
      checkFileSize((size += unpacked.length), true);
      return elementsOf(unpacked, little);
    })
    .map((element) => variableOf(element, little))
    .filter(({ name }) => name);
  const object = variables.find(({ isObject }) => isObject);
  if (object && variables.every(({ value }) => value === undefined)) {
    const remedy = "Save plain arrays: s = struct(gm) for a gmdistribution, or writetable for a table";
    throw new InputError([object.name], "is a MATLAB object, which only MATLAB can read", remedy);
  }
  return Object.fromEntries(variables.map(({ name, value }) => [name, value ?? null]));
}

/**
 * The number types of Level 4, indexed by the tens digit of a matrix's type code. The code's thousands digit is 0 for
 * little-endian data, and its units digit is 0 for numbers and 1 for text.
 */
const LEVEL_4_TYPES = ["f8", "f4", "i4", "i2", "u2", "u1"];

/** A Level 4 file has no signature, so it is recognised by its header: five small integers followed by a name. */
export function isMat4(bytes: Uint8Array): boolean {
  if (bytes.length < 22) return false;
  const [type, , , imaginary, nameLength] = [0, 4, 8, 12, 16].map((at) => viewOf(bytes).getUint32(at, true));
  return (
    type <= 51 &&
    type % 10 <= 1 &&
    imaginary <= 1 &&
    nameLength >= 2 &&
    nameLength <= 64 &&
    bytes[19 + nameLength] === 0
  );
}

export function readMat4(bytes: Uint8Array): Fields {
  const variables: [string, unknown][] = [];
  for (let rest = bytes; rest.length > 0;) {
    if (!isMat4(rest)) throw damaged();
    const [code, rows, columns, imaginary, nameLength] = decodeTensor(rest, { type: "u4", shape: [5] }, []).data;
    const name = asText(rest.subarray(20, 20 + nameLength));
    const type = LEVEL_4_TYPES[Math.floor(code / 10)];
    const tensor = decodeTensor(rest.subarray(20 + nameLength), { type, shape: [rows, columns], columnMajor: true }, [
      name,
    ]);
    variables.push([name, imaginary ? null : code % 10 ? textOf(tensor.data) : asList(tensor)]);
    rest = rest.subarray(20 + nameLength + (1 + imaginary) * rows * columns * widthOf(type));
  }
  return Object.fromEntries(variables);
}
