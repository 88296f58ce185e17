import { encodeProblem } from "../problem/decode.ts";
import { InputError } from "../problem/input-error.ts";
import type { Problem } from "../problem/problem.ts";
import { conform } from "../problem/schema/conform.ts";
import { Notes } from "../problem/schema/notes.ts";
import { schemaFor } from "../problem/schema/schema.ts";
import { assemble, partOf, type Placement, type Reading } from "./import/assemble.ts";
import { meantFor, type Choices, type Request } from "./import/choices.ts";
import { interpret } from "./import/interpret.ts";
import type { Input } from "./import/reader.ts";
import { formatJson } from "./text/format-json.ts";

export interface ReadOptions extends Placement, Choices {}

/**
 * Reads a problem file, or any mixture or points that Bridge Lab can import, from text or bytes. Throws an
 * `InputError`, with the field, the cause and the remedy, unless the result is a problem that can be solved.
 */
export function readProblem(
  input: Input,
  options: ReadOptions & Pick<Request, "fileName" | "isForModel" | "omitsDescription"> = {},
): Reading {
  const { contents, summary, notes } = interpret(input, { ...options, ...(options.into && meantFor(options.into)) });
  if (contents.kind === "lesson" || contents.kind === "shared")
    throw new InputError([], "is a lesson or a solution, not a problem", "Open it in the lab, and export its problem");
  if (contents.kind === "collection")
    throw new InputError(
      [],
      "is a collection of problems, not a single problem",
      "Open it in the lab, and export the problem that you want",
    );
  if (contents.kind === "schedule")
    throw new InputError(
      [],
      "is the schedule of a diffusion model, and has no data",
      "Pass it to bridge-lab diffusion DATA --schedule FILE",
    );
  const placed = assemble(contents, options);
  const understood = options.omitsDescription || (contents.kind === "problem" && contents.native) ? [] : [summary];
  const fitted = options.fit || (contents.kind === "points" && partOf(contents, options) !== "source");
  const unused =
    options.components && !fitted
      ? ["The number of components was not used: points that are imported as the source are fitted only with --fit."]
      : [];
  return { problem: placed.problem, notes: [...understood, ...notes, ...placed.notes, ...unused] };
}

/**
 * Returns the text of a problem file. Numbers are exact, so reading the file and writing it again gives the same bytes.
 */
export function writeProblem(problem: Problem): string {
  const file = encodeProblem(problem);
  return formatJson(conform(schemaFor(file.version), file, new Notes()));
}
