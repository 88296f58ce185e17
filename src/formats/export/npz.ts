import { InputError } from "../../problem/input-error.ts";
import { NPY_MAGIC } from "../import/arrays/npy.ts";
import { sizeOfShape } from "../import/arrays/tensor.ts";
import { zipChunks } from "./zip.ts";

export interface StreamedArray {
  readonly name: string;
  readonly shape: readonly number[];
  /** The entries in order, in pieces of any length. */
  readonly pieces: Iterable<Float64Array>;
}

/** The size limit of a zip file without the Zip64 extension, minus some room for headers. */
const MAX_BYTES = 2 ** 32 - 2 ** 16;
/** Data is written in chunks of this size, because the checksum of a very long chunk would block for seconds. */
const CHUNK_BYTES = 2 ** 22;

function npyHeader(shape: readonly number[]): Uint8Array {
  const fields = `{'descr': '<f8', 'fortran_order': False, 'shape': (${shape.map((length) => `${length},`).join(" ")}), }`;
  // NumPy aligns the data to 64 bytes.
  const text = `${fields.padEnd(64 * Math.ceil((fields.length + 11) / 64) - 11)}\n`;
  return Uint8Array.from([...NPY_MAGIC, 1, 0, text.length % 256, text.length >> 8, ...new TextEncoder().encode(text)]);
}

/** Streams an `.npz` file of float64 arrays. An empty input piece yields an empty chunk, so the caller can pause. */
export function* npzChunks(arrays: readonly StreamedArray[]): Generator<Uint8Array> {
  if (8 * arrays.reduce((total, { shape }) => total + sizeOfShape(shape), 0) > MAX_BYTES) {
    throw new InputError(
      ["The result"],
      "would exceed 4 GB, the size limit of an .npz file",
      "Ask for fewer points or times, or write CSV",
    );
  }
  yield* zipChunks(arrays.map((array) => ({ name: `${array.name}.npy`, chunks: npyChunks(array) })));
}

function* npyChunks({ shape, pieces }: StreamedArray): Generator<Uint8Array> {
  yield npyHeader(shape);
  for (const { buffer, byteOffset, byteLength } of pieces) {
    const bytes = new Uint8Array(buffer, byteOffset, byteLength);
    for (let at = 0; at === 0 || at < byteLength; at += CHUNK_BYTES) yield bytes.subarray(at, at + CHUNK_BYTES);
  }
}
