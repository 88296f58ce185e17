import { Decompress, Unzip, UnzipInflate, unzipSync } from "fflate";
import { InputError } from "../../problem/input-error.ts";
import { checkFileSize } from "../text/decode.ts";

/**
 * Compressed data is unpacked this many bytes at a time. Deflate expands data by a factor of about 1,000 at most, so
 * one chunk cannot take the output far past the file size limit.
 */
const CHUNK = 4096;
const MAX_MEMBERS = 256;

function feed(bytes: Uint8Array, stream: { push(chunk: Uint8Array, final: boolean): void }): void {
  for (let at = 0; at < bytes.length; at += CHUNK)
    stream.push(bytes.subarray(at, at + CHUNK), at + CHUNK >= bytes.length);
}

function orDamaged<Value>(unpack: () => Value): Value {
  try {
    return unpack();
  } catch (error) {
    throw error instanceof InputError
      ? error
      : new InputError([], "is a compressed file that is cut off or damaged", "Save or copy the whole file again");
  }
}

/** Unpacks gzip, zlib or raw deflate data. It throws as soon as the output exceeds the file size limit. */
export function decompress(bytes: Uint8Array): Uint8Array {
  const chunks: Uint8Array[] = [];
  let size = 0;
  const collect = (chunk: Uint8Array): void => {
    checkFileSize((size += chunk.length), true);
    chunks.push(chunk);
  };
  orDamaged(() => feed(bytes, new Decompress(collect)));
  const whole = new Uint8Array(size);
  chunks.reduce((at, chunk) => (whole.set(chunk, at), at + chunk.length), 0);
  return whole;
}

export function unzip(bytes: Uint8Array, mostMembers = MAX_MEMBERS): Record<string, Uint8Array> {
  return orDamaged(() => {
    let declared = 0;
    let members = 0;
    unzipSync(bytes, {
      filter({ originalSize }) {
        checkFileSize((declared += originalSize), true);
        if (++members > mostMembers)
          throw new InputError([], `holds more than ${mostMembers} files`, "Save only the arrays that are needed");
        return false;
      },
    });
    measureInflated(bytes);
    return unzipSync(bytes);
  });
}

/** An archive's header may understate its sizes, so it is first unpacked just to count the bytes. */
function measureInflated(bytes: Uint8Array): void {
  let size = 0;
  const stream = new Unzip((file) => {
    file.ondata = (_, chunk) => void (size += chunk?.length ?? 0);
    if (file.compression === 0 || file.compression === 8) file.start();
  });
  stream.register(UnzipInflate);
  feed(bytes, {
    push(chunk) {
      stream.push(chunk, false);
      checkFileSize(size, true);
    },
  });
}
