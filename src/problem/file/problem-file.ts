import { assemble, sideOf, type Placement, type Reading } from "../import/assemble.ts";
import { interpret } from "../import/interpret.ts";
import type { CovarianceType } from "../import/mixtures.ts";
import { InputError } from "../input-error.ts";
import { Notes } from "../notes.ts";
import type { Problem } from "../problem.ts";
import { conform } from "./conform.ts";
import { formatJson } from "./format-json.ts";
import { problemSchema } from "./schema.ts";

export interface ReadOptions extends Placement {
  /** How to read covariances whose shape allows two readings. */
  readonly covarianceType?: CovarianceType;
}

/**
 * Reads a problem file, or any mixture or points that Bridge Lab can import, from text or bytes. Throws an
 * `InputError`, with the field, the cause and the remedy, unless the result is a problem that can be solved.
 */
export function readProblem(input: string | Uint8Array, options: ReadOptions = {}): Reading {
  const { contents, summary, notes } = interpret(input, options.covarianceType);
  if (contents.kind === "lesson" || contents.kind === "shared")
    throw new InputError([], "is a lesson or a solution, not a problem", "Open it in the lab, and export its problem");
  const placed = assemble(contents, options);
  const understood = contents.kind === "problem" && contents.native ? [] : [summary];
  const fitted = contents.kind === "points" && sideOf(contents, options) === "target";
  const unused =
    options.components && !fitted
      ? ["The number of components was not used: only points that are imported as the target are fitted."]
      : [];
  return { problem: placed.problem, notes: [...understood, ...notes, ...placed.notes, ...unused] };
}

/** The problem file: exact, and with the same bytes after any round trip. */
export function writeProblem(problem: Problem): string {
  return formatJson(conform(problemSchema, problem, new Notes()));
}
