import * as z from "zod";
import type { Problem } from "../problem/problem.ts";
import { Notes } from "../problem/schema/notes.ts";
import { parseProblem } from "../problem/schema/parse-problem.ts";
import { validate } from "../problem/schema/validate.ts";
import { parseJson } from "./text/parse-json.ts";

/** The format in which release 0.1.0 saved the user's work in localStorage. */
export interface SavedWork {
  readonly version: 1;
  readonly problem: Problem;
  readonly pinned?: Problem;
}

const savedWorkSchema = z.looseObject({ version: z.literal(1), problem: z.unknown(), pinned: z.unknown().optional() });

/** Unlike an imported file, saved work need not be solvable, because the user must be able to reopen it to fix it. */
export function readSavedWork(text: string): SavedWork {
  const notes = new Notes();
  const { version, problem, pinned } = validate(savedWorkSchema, parseJson(text), notes);
  return {
    version,
    problem: parseProblem(problem, notes),
    pinned: pinned ? parseProblem(pinned, notes) : undefined,
  };
}
