import { strFromU8, strToU8, Unzlib, zlibSync } from "fflate";
import { InputError } from "../problem/input-error.ts";
import { Notes } from "../problem/schema/notes.ts";
import { encodeShared } from "../teaching/lesson-problems.ts";
import type { Shared } from "../teaching/lesson.ts";
import { parseShared } from "../teaching/parse-lesson.ts";
import { decompress } from "./import/archive.ts";
import { checkFileSize, decodeText, TooLarge } from "./text/decode.ts";
import { compactJson } from "./text/format-json.ts";
import { parseJson } from "./text/parse-json.ts";

/** How many characters of a damaged link are read: enough for the compression's tables and the student's name. */
const BEGINNING = 400;

/** The value of the address's `#state=`: JSON, compressed with zlib, in base64url. */
export function encodeLink(shared: Shared): string {
  const packed = zlibSync(strToU8(compactJson(encodeShared(shared))), { level: 9 });
  return btoa(Array.from(packed, (byte) => String.fromCharCode(byte)).join(""))
    .replaceAll("+", "-")
    .replaceAll("/", "_")
    .replaceAll("=", "");
}

/** A link passes through the same limits and validator as a file. */
export const decodeLink = (text: string): Shared => parseShared(parseJson(unpackLink(text)), new Notes());

function bytesOf(text: string): Uint8Array {
  const digits = text.replaceAll("-", "+").replaceAll("_", "/");
  return Uint8Array.from(atob(digits), (character) => character.charCodeAt(0));
}

/** As much of the first JSON as can be read from a link that is cut off or damaged. */
export function beginningOf(text: string): string {
  let json = "";
  try {
    const digits = text.slice(0, Math.min(text.length - (text.length % 4), BEGINNING));
    new Unzlib((chunk) => (json += strFromU8(chunk))).push(bytesOf(digits));
  } catch {
    // Then nothing of it can be read.
  }
  return json;
}

/** The link's JSON, once it has passed its checksum. */
export function unpackLink(text: string): string {
  checkFileSize(text.length);
  try {
    // Mail programs break long lines, and sentences end in punctuation.
    const packed = bytesOf(decodeURIComponent(text).replace(/\s|[.,;:!?)>]+$/g, ""));
    const bytes = decompress(packed);
    if (adler32(bytes) === new DataView(packed.buffer).getUint32(packed.length - 4)) return decodeText(bytes);
  } catch (error) {
    if (error instanceof TooLarge) throw error;
  }
  throw new InputError(
    ["The link"],
    "is cut off or damaged, as chat and mail programs sometimes leave long ones",
    "Ask for the whole link again, or for the file",
  );
}

/** zlib's own checksum, which the decompressor does not verify. */
function adler32(bytes: Uint8Array): number {
  let low = 1;
  let high = 0;
  for (const byte of bytes) high = (high + (low = (low + byte) % 65521)) % 65521;
  return high * 65536 + low;
}
