import { InputError } from "../../problem/input-error.ts";
import { LIMITS } from "../../problem/limits.ts";
import type { Notes } from "../../problem/schema/notes.ts";

export class TooLarge extends InputError {}

export function checkFileSize(bytes: number, unpacked = false): void {
  if (bytes <= LIMITS.fileBytes) return;
  const cause = `${unpacked ? "unpacks to more" : "is larger"} than the limit of ${LIMITS.fileBytes / 2 ** 20} MB`;
  throw new TooLarge([], cause, "Use fewer points or components");
}

/** Decodes UTF-8 or UTF-16, with a byte-order mark or without. Other bytes are read as Windows-1252. */
export function decodeText(bytes: Uint8Array, notes?: Notes): string {
  checkFileSize(bytes.length);
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return decode(bytes, "utf-16le");
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return decode(bytes, "utf-16be");
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    notes?.say("The text is not UTF-8, so it was read as Windows-1252. If a name looks wrong, save the file as UTF-8.");
    return decode(bytes, "windows-1252");
  }
}

/**
 * Decodes as a stream, because some versions of Node otherwise read Windows-1252 as Latin-1 and lose its dashes and
 * quotes.
 */
function decode(bytes: Uint8Array, encoding: string): string {
  const decoder = new TextDecoder(encoding);
  return decoder.decode(bytes, { stream: true }) + decoder.decode();
}

/** Matches the start of data (a number, JSON or a CSV header), but not a code fence's language name, such as "json". */
const DATA_BEGINS = /^([-\d[]|\{["\s]|\w+[,;\t])/;

/** Removes a surrounding Markdown code fence, which text copied from a chat or a web page often has. */
export function withoutFence(text: string): string {
  const trimmed = text.trim();
  if (!trimmed.startsWith("```") || !trimmed.endsWith("```")) return text;
  const inner = trimmed.slice(3, -3);
  // The text after the opening backticks is usually a language name, but in a chat the data may start on that line.
  return DATA_BEGINS.test(inner) ? inner : inner.replace(/^.*/, "");
}
