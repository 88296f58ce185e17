import { Notes } from "../notes.ts";
import type { Problem } from "../problem.ts";
import { solveChecked } from "../solve.ts";
import { conform } from "./conform.ts";
import { formatJson } from "./format-json.ts";
import { parseJson } from "./json.ts";
import { restoreProblem } from "./restore.ts";
import { problemSchema } from "./schema.ts";
import { decodeText } from "./text.ts";

export interface Reading {
  readonly problem: Problem;
  /** Every repair that was made, and every field that is not known. */
  readonly notes: readonly string[];
}

/** Throws an `InputError` unless the contents are a problem that can be solved. */
export function readProblem(contents: Uint8Array | string): Reading {
  const notes = new Notes();
  const problem = restoreProblem(parseJson(typeof contents === "string" ? contents : decodeText(contents)), notes);
  solveChecked(problem);
  return { problem, notes: notes.lines() };
}

export function writeProblem(problem: Problem): string {
  return formatJson(conform(problemSchema, problem, new Notes()));
}
