import { InputError, quoted, type Path } from "../../problem/input-error.ts";
import { sizeOfShape, type Tensor } from "./tensor.ts";

export const NPY_MAGIC = [0x93, 0x4e, 0x55, 0x4d, 0x50, 0x59];
/** Each entry becomes eight bytes. Without this limit, a file of one-byte integers could take eight times its size. */
const MAX_ENTRIES = 2 ** 24;

type Read = (view: DataView, at: number, little: boolean) => number;

const READERS: Record<string, Read> = {
  f8: (view, at, little) => view.getFloat64(at, little),
  f4: (view, at, little) => view.getFloat32(at, little),
  i8: (view, at, little) => Number(view.getBigInt64(at, little)),
  i4: (view, at, little) => view.getInt32(at, little),
  i2: (view, at, little) => view.getInt16(at, little),
  u8: (view, at, little) => Number(view.getBigUint64(at, little)),
  u4: (view, at, little) => view.getUint32(at, little),
  u1: (view, at) => view.getUint8(at),
  b1: (view, at) => view.getUint8(at),
};

/** One array in NumPy's format, versions 1 to 3: numbers, or a single string. */
export function readNpy(bytes: Uint8Array, path: Path): Tensor | string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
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
  if (start + count * Number(width) * (kind === "U" ? 4 : 1) > bytes.length || shape.length > 8) throw damaged;

  // Names such as "diag" are ASCII, which leaves the other bytes of each character zero.
  if ((kind === "U" || kind === "S") && count === 1)
    return new TextDecoder().decode(bytes.subarray(start).filter(Boolean));
  if (!Object.hasOwn(READERS, kind + width) || !(count <= MAX_ENTRIES)) {
    const what =
      kind === "O"
        ? "pickled Python objects"
        : count > MAX_ENTRIES
          ? "too many entries"
          : `entries of type ${quoted(kind + width || "record")}`;
    throw new InputError(
      path,
      `holds ${what}`,
      "Save a plain array of float32 or float64, with numpy.asarray(x, dtype=float)",
    );
  }
  const read = READERS[kind + width];
  const place = /'fortran_order':\s*True/.test(header) ? fortranPlace(shape) : (index: number): number => index;
  const data = new Float64Array(count).map((_, index) =>
    read(view, start + place(index) * Number(width), order !== ">"),
  );
  return { shape, data };
}

/** Where an entry, counted with the last index fastest, is stored when the first index is fastest. */
function fortranPlace(shape: readonly number[]): (index: number) => number {
  return (index) => {
    let place = 0;
    for (let axis = shape.length - 1, rest = index; axis >= 0; rest = Math.floor(rest / shape[axis--])) {
      place = place * shape[axis] + (rest % shape[axis]);
    }
    return place;
  };
}
