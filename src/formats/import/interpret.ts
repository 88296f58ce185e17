import { summaryOf, type Contents, type LabContents } from "./contents.ts";
import type { CovarianceType } from "./mixtures.ts";
import { InputFile } from "./reader.ts";
import { READERS } from "./readers/index.ts";

export interface Interpretation {
  readonly contents: Contents | LabContents;
  /** What was understood, in a sentence. */
  readonly summary: string;
  /** Every repair that was made, and every field that was not used. */
  readonly notes: readonly string[];
}

/** The one importer, for files, drops, pastes and the command line. */
export function interpret(input: Uint8Array | string, covarianceType?: CovarianceType): Interpretation {
  const file = new InputFile(input, covarianceType);
  const reader = READERS.find((candidate) => candidate.recognises(file));
  if (!reader) throw new Error("No reader took the file, though the last one takes any.");
  const contents = reader.read(file);
  return { contents, summary: summaryOf(contents), notes: file.notes.lines() };
}
