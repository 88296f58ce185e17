/** Readers of the files that Bridge Lab itself writes. */

import { fieldNamed, isFields } from "../../../problem/schema/fields.ts";
import { parseProblem } from "../../../problem/schema/parse-problem.ts";
import { LESSON_FORMAT, SHARED_FORMAT } from "../../../teaching/lesson.ts";
import { parseLesson, parseShared } from "../../../teaching/parse-lesson.ts";
import { COLLECTION_FORMAT, parseCollection } from "../../collection.ts";
import type { InputFile, Reader } from "../reader.ts";

const jsonField = ({ json }: InputFile, key: string): unknown => (isFields(json) ? fieldNamed(json, key) : undefined);

export const lessonReader: Reader = {
  name: "a lesson file",
  recognises: (file) => jsonField(file, "format") === LESSON_FORMAT,
  read: ({ json, notes }) => ({ kind: "lesson", lesson: parseLesson(json, notes) }),
};

export const stateReader: Reader = {
  name: "a state file",
  recognises: (file) => jsonField(file, "format") === SHARED_FORMAT,
  read: ({ json, notes }) => ({ kind: "shared", shared: parseShared(json, notes) }),
};

export const collectionReader: Reader = {
  name: "a collection of problems",
  recognises: (file) => jsonField(file, "format") === COLLECTION_FORMAT,
  read: ({ json, notes }) => ({ kind: "collection", documents: parseCollection(json, notes) }),
};

export const problemReader: Reader = {
  name: "a problem file",
  // Either field will do, so that a file which lacks the other is told so.
  recognises: (file) => jsonField(file, "format") !== undefined || jsonField(file, "protocol") !== undefined,
  read: ({ json, notes }) => ({ kind: "problem", problem: parseProblem(json, notes), native: true }),
};
