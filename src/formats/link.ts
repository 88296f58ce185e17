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

/** How many characters of a damaged link are decoded: enough to cover zlib's code tables and the student's name. */
const BEGINNING = 400;

/** Encodes the part of a link that follows `#state=`: JSON, compressed with zlib and written in base64url. */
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

/** Decodes the start of the JSON in a link that is cut off or damaged, as far as that is possible. */
export function beginningOf(text: string): string {
  let json = "";
  try {
    const digits = text.slice(0, Math.min(text.length - (text.length % 4), BEGINNING));
    new Unzlib((chunk) => (json += strFromU8(chunk))).push(bytesOf(digits));
  } catch {
    // The link is too damaged to decode any further, so return what was decoded so far.
  }
  return json;
}

/** Returns the JSON text in a link. Throws if the link fails its checksum. */
export function unpackLink(text: string): string {
  checkFileSize(text.length);
  try {
    // Remove the line breaks that mail programs insert, and any punctuation from the sentence around the link.
    const packed = bytesOf(decodeURIComponent(text).replace(/\s|[.,;:!?)>]+$/g, ""));
    const bytes = decompress(packed);
    if (adler32(bytes) === new DataView(packed.buffer).getUint32(packed.length - 4)) return decodeText(bytes);
  } catch (error) {
    if (error instanceof TooLarge) throw error;
  }
  throw new InputError(
    ["The link"],
    "is cut off or damaged. Chat and mail programs sometimes break long links",
    "Ask for the whole link again, or for the file",
  );
}

/** Computes the Adler-32 checksum that ends a zlib stream. The decompressor does not verify that checksum itself. */
function adler32(bytes: Uint8Array): number {
  let low = 1;
  let high = 0;
  for (const byte of bytes) high = (high + (low = (low + byte) % 65521)) % 65521;
  return high * 65536 + low;
}
