/**
 * Reads and writes a collection: one file with all the problems saved in a browser. Each problem keeps its pinned
 * comparison (protocol A) and its lesson, but not its undo history.
 */

import * as z from "zod";
import { messageOf, quoted } from "../problem/input-error.ts";
import { LIMITS } from "../problem/limits.ts";
import { isFields } from "../problem/schema/fields.ts";
import type { Notes } from "../problem/schema/notes.ts";
import { parseProblem } from "../problem/schema/parse-problem.ts";
import { planar } from "../problem/schema/schema.ts";
import { refuseNewer, validate } from "../problem/schema/validate.ts";
import { parseShared } from "../teaching/parse-lesson.ts";
import { encodeDocument, newDocument, type LabDocument } from "./document.ts";
import { compactJson } from "./text/format-json.ts";

export const COLLECTION_FORMAT = "bridge-lab-problems";

export interface DatedDocument {
  readonly document: LabDocument;
  /** Milliseconds since 1970. */
  readonly modified: number;
}

const collectionSchema = z.looseObject({
  format: z.literal(COLLECTION_FORMAT),
  version: z.literal(1),
  problems: z.array(z.unknown()),
});

const itemSchema = z.looseObject({
  modified: z.string().optional(),
  problem: z.unknown(),
  pinned: z.unknown().optional(),
  lesson: z.unknown().optional(),
  lessonName: z.string().max(100).optional(),
  step: z.int().min(0).optional(),
  attempt: z.looseObject({ step: z.string().max(100), start: z.string().max(100) }).optional(),
  student: z.string().optional(),
  solution: z.unknown().optional(),
  answer: z.string().optional(),
  probe: planar.optional(),
  edition: z.int().min(1).optional(),
});

/** Returns the text of each file. The documents are split over several files if one file would exceed `maxBytes`. */
export function writeCollection(documents: readonly DatedDocument[], maxBytes: number = LIMITS.fileBytes): string[] {
  const fileOf = (lines: readonly string[]): string =>
    `{"format": "${COLLECTION_FORMAT}", "version": 1, "problems": [\n${lines.join(",\n")}\n]}\n`;
  const parts: string[][] = [];
  let room = 0;
  for (const line of documents.map(lineOf)) {
    const size = new TextEncoder().encode(line).length + 2;
    if (size > room) {
      parts.push([]);
      room = maxBytes - fileOf([]).length;
    }
    parts[parts.length - 1].push(line);
    room -= size;
  }
  return parts.map(fileOf);
}

function lineOf({ document, modified }: DatedDocument): string {
  const { history, lesson: open } = encodeDocument(document);
  const { problem, pinned } = history.present;
  const { lesson, name: lessonName, step, attempt, student, solution, answer, probe, edition } = open ?? {};
  return compactJson({
    ...{ modified: new Date(modified).toISOString(), problem, pinned: pinned ?? undefined },
    ...{ lesson, lessonName, step, attempt, student, solution, answer, probe, edition },
  });
}

/** A damaged problem is skipped and named in the notes. The other problems are still read. */
export function parseCollection(value: unknown, notes: Notes): DatedDocument[] {
  refuseNewer(value, 1, "files");
  return validate(collectionSchema, value, notes).problems.flatMap((item, index) => {
    try {
      return [parseItem(item, notes)];
    } catch (error) {
      const name = isFields(item) && isFields(item.problem) ? item.problem.name : undefined;
      const label = typeof name === "string" ? `, ${quoted(name)},` : "";
      notes.say(`Problem ${index + 1}${label} was left out. ${messageOf(error)}`);
      return [];
    }
  });
}

function parseItem(value: unknown, notes: Notes): DatedDocument {
  const item = validate(itemSchema, value, notes);
  const { problem, pinned, attempt, student, answer, probe, edition, lessonName: name } = item;
  const { setup, lesson } = parseShared({ version: 1, setup: { problem, pinned }, lesson: item.lesson }, notes);
  const solution = item.solution === undefined ? undefined : parseProblem(item.solution, notes);
  const open =
    typeof lesson === "object"
      ? {
          lesson,
          name,
          step: Math.min(item.step ?? 0, lesson.steps.length - 1),
          attempt,
          student,
          solution,
          answer,
          probe,
          edition,
        }
      : null;
  return { document: newDocument(setup, open), modified: Date.parse(item.modified ?? "") || Date.now() };
}
