/** Readers of the files that Bridge Lab itself writes. */

import { fieldNamed, isFields } from "../../../problem/schema/fields.ts";
import { parseProblem } from "../../../problem/schema/parse-problem.ts";
import { LESSON_FORMAT, SHARED_FORMAT } from "../../../teaching/lesson.ts";
import { parseLesson, parseShared } from "../../../teaching/parse-lesson.ts";
import { COLLECTION_FORMAT, parseCollection } from "../../collection.ts";
import type { InputFile, Reader } from "../reader.ts";

const jsonField = ({ json }: InputFile, key: string): unknown => (isFields(json) ? fieldNamed(json, key) : undefined);

export const ownFileReader: Reader = {
  name: "a problem, a lesson, a state or a collection",
  // Either field is enough to recognise the file, so that a problem that lacks the other field gets a specific error.
  recognises: (file) => jsonField(file, "format") !== undefined || jsonField(file, "protocol") !== undefined,
  read(file) {
    const { json, notes } = file;
    const format = jsonField(file, "format");
    if (format === LESSON_FORMAT) return { kind: "lesson", lesson: parseLesson(json, notes) };
    if (format === SHARED_FORMAT) return { kind: "shared", shared: parseShared(json, notes) };
    if (format === COLLECTION_FORMAT) return { kind: "collection", documents: parseCollection(json, notes) };
    return { kind: "problem", problem: parseProblem(json, notes), native: true };
  },
};
