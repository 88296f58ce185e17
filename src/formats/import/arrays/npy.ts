import { rowsOf } from "../../../math/linalg/vector.ts";
import { InputError, quoted, type Path } from "../../../problem/input-error.ts";
import { decodeText } from "../../text/decode.ts";
import { decodeTensor, isNumberType, viewOf } from "./binary.ts";
import { sizeOfShape, type Tensor } from "./tensor.ts";

export const NPY_MAGIC = [0x93, 0x4e, 0x55, 0x4d, 0x50, 0x59];

/** One array in NumPy's format, versions 1 to 3: numbers, a string, or a list of strings. */
export function readNpy(bytes: Uint8Array, path: Path): Tensor | string | string[] {
  const view = viewOf(bytes);
  const damaged = new InputError(
    path,
    "is cut off or is not a NumPy array",
    "Save it again with numpy.save or numpy.savez",
  );
  if (bytes.length < 12 || NPY_MAGIC.some((byte, i) => bytes[i] !== byte)) throw damaged;
  const start = bytes[6] === 1 ? 10 + view.getUint16(8, true) : 12 + view.getUint32(8, true);
  const header = new TextDecoder().decode(bytes.subarray(10, Math.min(start, 4096)));
  const [, order = "", kind = "", width = ""] = /'descr':\s*'([<>|=]?)([a-zA-Z])(\d*)[^']*'/.exec(header) ?? [];
  const lengths = /'shape':\s*\(([\d\s,L]*)\)/.exec(header)?.[1];
  if (lengths === undefined) throw damaged;
  const shape = lengths.match(/\d+/g)?.map(Number) ?? [];
  const count = sizeOfShape(shape);
  const body = bytes.subarray(start);
  if (count * Number(width) * (kind === "U" ? 4 : 1) > body.length || shape.length > 8) throw damaged;

  const little = order !== ">";
  if ((kind === "U" || kind === "S") && shape.length <= 1 && Number(width) > 0) {
    const storage = { type: kind === "U" ? "u4" : "u1", shape: [count, Number(width)], little };
    const texts = rowsOf(decodeTensor(body, storage, path).data, Number(width)).map((codes) =>
      kind === "U" ? textOf(codes) : decodeText(Uint8Array.from(codes.filter(Boolean))),
    );
    return count === 1 ? texts[0] : texts;
  }
  const columnMajor = /'fortran_order':\s*True/.test(header);
  if (isNumberType(kind + width)) return decodeTensor(body, { type: kind + width, shape, little, columnMajor }, path);
  const what = kind === "O" ? "pickled Python objects" : `entries of type ${quoted(kind + width || "record")}`;
  throw new InputError(
    path,
    `holds ${what}`,
    "Save a plain array, with numpy.asarray(x, dtype=float), or dtype=str for text",
  );
}

/** Builds a string from character codes, skipping the zeros that pad it. */
export const textOf = (codes: ArrayLike<number>): string =>
  Array.from(codes, (code) => (code > 0 && code <= 0x10ffff ? String.fromCodePoint(Math.floor(code)) : "")).join("");
