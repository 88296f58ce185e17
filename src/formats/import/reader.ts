/** What a reader of one kind of file must provide, and what it is given. `readers/index.ts` lists them. */

import { Notes } from "../../problem/schema/notes.ts";
import { checkFileSize, decodeText, withoutFence } from "../text/decode.ts";
import { parseJson } from "../text/parse-json.ts";
import { decompress } from "./archive.ts";
import type { Question, Request } from "./choices.ts";
import type { Contents, LabContents } from "./contents.ts";
import type { TablePreview } from "./tables/preview.ts";

export interface Reader {
  /** For people who read the code and the tests. */
  readonly name: string;
  /** Whether the file is of this kind, even if damaged. It goes by the contents, because a paste has no name. */
  recognises(file: InputFile): boolean;
  /** Throws an `InputError` if the file is damaged, or is of a kind that can only be refused with advice. */
  read(file: InputFile): Contents | LabContents;
}

/** The sheets of a workbook, each as text with tabs between its cells. */
export interface Workbook {
  readonly sheets: readonly { readonly name: string; readonly text: string; readonly isHidden?: boolean }[];
}

export type Input = Uint8Array | string | Workbook;

/** What a file leaves to choose. The lab shows it even if the file cannot be read as it stands. */
export interface Offers {
  table?: TablePreview;
  arrays?: readonly { readonly name: string; readonly shape: string }[];
  sheets?: { readonly names: readonly string[]; readonly taken: string };
  /** Whether the times are names, which the user must put in order. */
  stages?: boolean;
  question?: Question;
}

/** A file in each form that a reader may want. Text and JSON are worked out once, when first asked for. */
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

  /** The first bytes, one character each. They are for the signatures of binary formats: pasted text has no bytes. */
  get head(): string {
    return String.fromCharCode(...this.bytes.subarray(0, 512));
  }

  startsWith(magic: string): boolean {
    return this.head.startsWith(magic);
  }

  /** In whatever encoding it had, without a byte-order mark or a Markdown fence. Its line endings are as they were. */
  get text(): string {
    return (this.decoded ??= withoutFence(decodeText(this.bytes, this.notes)));
  }

  /** Undefined unless the text begins as JSON does. Throws if it begins so and then is not JSON. */
  get json(): unknown {
    this.parsed ??= { value: looksLikeJson(this.text) ? parseJson(asOneList(this.text)) : undefined };
    return this.parsed.value;
  }
}

export const isZip = (file: InputFile): boolean => file.startsWith("PK\x03\x04");

/** Whether the first thing after any comments is a bracket, or there is nothing at all. */
function looksLikeJson(text: string): boolean {
  const skipped = /\s+|\/\/.*|\/\*[^]*?(\*\/|$)/y;
  let at = 0;
  while (skipped.test(text)) at = skipped.lastIndex;
  return at === text.length || "{[".includes(text[at]);
}

/** JSON Lines, with one object or list on each line, becomes a list of them. */
function asOneList(text: string): string {
  const lines = text
    .split("\n")
    .map((line) => line.trim())
    .filter(Boolean);
  return lines.length > 1 && lines.every((line) => /^(\{.*\}|\[.*\])$/.test(line)) ? `[${lines.join(",\n")}]` : text;
}
