/** What a reader of one kind of file must provide, and what it is given. `readers/index.ts` lists them. */

import { Notes } from "../../problem/schema/notes.ts";
import { checkFileSize, decodeText, withoutFence } from "../text/decode.ts";
import { parseJson } from "../text/parse-json.ts";
import { decompress } from "./archive.ts";
import type { Contents, LabContents } from "./contents.ts";
import type { CovarianceType } from "./mixtures.ts";

export interface Reader {
  /** For people who read the code and the tests. */
  readonly name: string;
  /** Whether the file is of this kind, even if damaged. It goes by the contents, because a paste has no name. */
  recognises(file: InputFile): boolean;
  /** Throws an `InputError` if the file is damaged, or is of a kind that can only be refused with advice. */
  read(file: InputFile): Contents | LabContents;
}

/** A file in each form that a reader may want. Text and JSON are worked out once, when first asked for. */
export class InputFile {
  /** Unpacked, if the file was gzipped. Empty if it was given as text. */
  readonly bytes: Uint8Array;
  /** A reader notes here whatever it repaired, assumed or left out. */
  readonly notes = new Notes();
  /** The user's answer, if covariances could be read in two ways. */
  readonly covarianceType?: CovarianceType;
  private decoded?: string;
  private parsed?: { value: unknown };

  constructor(input: Uint8Array | string, covarianceType?: CovarianceType) {
    checkFileSize(input.length);
    this.covarianceType = covarianceType;
    if (typeof input === "string") [this.bytes, this.decoded] = [new Uint8Array(), withoutFence(input)];
    else this.bytes = input[0] === 0x1f && input[1] === 0x8b ? decompress(input) : input;
  }

  /** Whether the bytes begin with these character codes. It is for binary formats: pasted text has no bytes. */
  startsWith(magic: string): boolean {
    return String.fromCharCode(...this.bytes.subarray(0, magic.length)) === magic;
  }

  /** In whatever encoding it had, without a byte-order mark or a Markdown fence. Its line endings are as they were. */
  get text(): string {
    return (this.decoded ??= withoutFence(decodeText(this.bytes, this.notes)));
  }

  /** Undefined unless the text begins as JSON does. Throws if it begins so and then is not JSON. */
  get json(): unknown {
    this.parsed ??= { value: looksLikeJson(this.text) ? parseJson(this.text) : undefined };
    return this.parsed.value;
  }
}

/** Whether the first thing after any comments is a bracket, or there is nothing at all. */
function looksLikeJson(text: string): boolean {
  const skipped = /\s+|\/\/.*|\/\*[^]*?(\*\/|$)/y;
  let at = 0;
  while (skipped.test(text)) at = skipped.lastIndex;
  return at === text.length || "{[".includes(text[at]);
}
