/**
 * The interface for a reader of one file format, and the input that it receives. `readers/index.ts` lists the readers.
 */

import { Notes } from "../../problem/schema/notes.ts";
import { checkFileSize, decodeText, withoutFence } from "../text/decode.ts";
import { parseJson } from "../text/parse-json.ts";
import { decompress } from "./archive.ts";
import type { Question, Request } from "./choices.ts";
import type { Contents, LabContents } from "./contents.ts";
import type { TablePreview } from "./tables/preview.ts";

export interface Reader {
  /** Identifies the reader in the code and the tests. */
  readonly name: string;
  /**
   * Whether the file has this format, even if it is damaged. Decide from the contents, because pasted text has no name.
   */
  recognises(file: InputFile): boolean;
  /** Throws an `InputError` if the file is damaged, or if the format is recognised but not supported. */
  read(file: InputFile): Contents | LabContents;
}

/** The sheets of a workbook, each as text with tabs between its cells. */
export interface Workbook {
  readonly sheets: readonly { readonly name: string; readonly text: string; readonly isHidden?: boolean }[];
}

export type Input = Uint8Array | string | Workbook;

/** The options that the lab's preview offers for a file. They are shown even if reading the file failed. */
export interface Offers {
  table?: TablePreview;
  arrays?: readonly { readonly name: string; readonly shape: string }[];
  sheets?: { readonly names: readonly string[]; readonly taken: string };
  /** Whether the times are names, which the user must put in order. */
  stages?: boolean;
  question?: Question;
}

/** Gives readers a file as bytes, as text or as JSON. The text and the JSON are computed on first use and cached. */
export class InputFile {
  /** Unpacked, if the file was gzipped. Empty if it was given as text. */
  readonly bytes: Uint8Array;
  /** A reader notes here whatever it repaired, assumed or left out. */
  readonly notes = new Notes();
  readonly offers: Offers = {};
  readonly workbook?: Workbook;
  private decoded?: string;
  private parsed?: { value: unknown };

  constructor(
    input: Input,
    readonly request: Request = {},
  ) {
    this.bytes = new Uint8Array();
    if (typeof input !== "string" && "sheets" in input) {
      this.workbook = input;
      return;
    }
    checkFileSize(input.length);
    if (typeof input === "string") this.decoded = withoutFence(input);
    else this.bytes = input[0] === 0x1f && input[1] === 0x8b ? decompress(input) : input;
  }

  /** Whether the bytes hold this ASCII text anywhere, as a zip archive holds the names of its members. */
  includes(text: string): boolean {
    const { bytes } = this;
    const codes = new TextEncoder().encode(text);
    for (let at = bytes.indexOf(codes[0]); at >= 0; at = bytes.indexOf(codes[0], at + 1))
      if (codes.every((code, i) => bytes[at + i] === code)) return true;
    return false;
  }

  /**
   * The first 512 bytes, as one character each, for matching the signatures of binary formats. Empty for pasted text.
   */
  get head(): string {
    return String.fromCharCode(...this.bytes.subarray(0, 512));
  }

  startsWith(magic: string): boolean {
    return this.head.startsWith(magic);
  }

  /** The decoded text, without a byte-order mark or a Markdown code fence. Line endings are left unchanged. */
  get text(): string {
    return (this.decoded ??= withoutFence(decodeText(this.bytes, this.notes)));
  }

  /**
   * The parsed JSON, or undefined if the text does not start like JSON. Throws if it starts like JSON but is invalid.
   */
  get json(): unknown {
    this.parsed ??= { value: looksLikeJson(this.text) ? parseJson(asOneList(this.text)) : undefined };
    return this.parsed.value;
  }
}

export const isZip = (file: InputFile): boolean => file.startsWith("PK\x03\x04");

/** Whether the text, after any leading comments and whitespace, starts with { or [ or is empty. */
function looksLikeJson(text: string): boolean {
  const skipped = /\s+|\/\/.*|\/\*[^]*?(\*\/|$)/y;
  let at = 0;
  while (skipped.test(text)) at = skipped.lastIndex;
  return at === text.length || "{[".includes(text[at]);
}

/** Converts JSON Lines (one object or list per line) to a single JSON list. Other text is returned unchanged. */
function asOneList(text: string): string {
  const lines = text
    .split("\n")
    .map((line) => line.trim())
    .filter(Boolean);
  return lines.length > 1 && lines.every((line) => /^(\{.*\}|\[.*\])$/.test(line)) ? `[${lines.join(",\n")}]` : text;
}
