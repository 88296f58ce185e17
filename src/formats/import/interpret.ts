import { InputError } from "../../problem/input-error.ts";
import { AmbiguousInput, type Request } from "./choices.ts";
import { summaryOf, type Contents, type LabContents } from "./contents.ts";
import type { PointSets } from "./point-sets.ts";
import { InputFile, type Input, type Offers } from "./reader.ts";
import { READERS } from "./readers/index.ts";
import { isWorkbook, refuseByName } from "./readers/refusals.ts";

export interface Interpretation {
  readonly contents: Contents | LabContents;
  /** One sentence that tells the user what the file was found to contain. */
  readonly summary: string;
  /** Every repair that was made, and every field that was not used. */
  readonly notes: readonly string[];
}

export type Inspection = Offers & { readonly interpretation?: Interpretation; readonly error?: string };

/**
 * Call this before `interpret`. It unpacks an Excel workbook, whose reader is loaded on demand, and returns any other
 * input unchanged.
 */
export async function unpack(input: Input): Promise<Input> {
  const file = new InputFile(input);
  return isWorkbook(file) ? (await import("./workbook.ts")).readWorkbook(file.bytes) : input;
}

/** Reads any supported input. Opened files, drops, pastes and the command line all go through this function. */
export const interpret = (input: Input, request: Request = {}): Interpretation => read(new InputFile(input, request));

/** Reads a file that must contain points. `remedy` is the advice in the error if the file contains something else. */
export function readPoints(
  input: Input,
  request: Request,
  remedy: string,
): { points: PointSets; notes: readonly string[] } {
  const { contents, notes } = interpret(input, request);
  if (contents.kind !== "points") throw new InputError([], "holds no points", remedy);
  return { points: contents, notes };
}

/**
 * Like `interpret`, but also returns the options that the lab's preview offers. If reading fails, the error is returned
 * with those options, so that the user can correct them. It throws only if there are no options to offer.
 */
export function inspect(input: Input, request: Request): Inspection {
  const file = new InputFile(input, request);
  try {
    const interpretation = read(file);
    return { ...file.offers, interpretation };
  } catch (error) {
    if (error instanceof AmbiguousInput) file.offers.question = error.question;
    if (!(error instanceof InputError) || Object.keys(file.offers).length === 0) throw error;
    return { ...file.offers, error: error.message };
  }
}

function read(file: InputFile): Interpretation {
  try {
    const contents = READERS.find((reader) => reader.recognises(file))?.read(file);
    if (!contents)
      throw new Error("No reader recognised the file, although the table reader should accept every file.");
    noteUnusedChoices(file, contents);
    return { contents, summary: summaryOf(contents), notes: file.notes.lines() };
  } catch (error) {
    if (error instanceof InputError) refuseByName(file.request.fileName, error);
    throw error;
  }
}

function noteUnusedChoices({ request, notes, workbook }: InputFile, { kind }: Contents | LabContents): void {
  const forPoints = ["columns", "timeColumn", "weightColumn", "classColumn", "where", "array", "transpose"] as const;
  const unused = [...(kind === "points" ? [] : forPoints), ...(workbook ? [] : (["sheet"] as const))].filter(
    (key) => request[key],
  );
  for (const key of unused) notes.add("These options do not apply to this file", [key]);
}
