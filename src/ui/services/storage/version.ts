/**
 * Every save makes a new version of a document, under a new key, and retires the one that it came from. A version never
 * changes, so no tab can overwrite another's work: two tabs that start from one version simply leave two.
 */

import {
  newId,
  toStored,
  type Attempt,
  type LabDocument,
  type OpenLesson,
  type StoredDocument,
} from "../../../formats/document.ts";
import type { Rows } from "../../../math/linalg/vector.ts";
import { dimensionOf } from "../../../math/model.ts";
import { isFields } from "../../../problem/schema/fields.ts";
import { defaultAxes } from "../../foundation/geometry/projection.ts";
import { thumbnailOf, type Thumbnail } from "./thumbnail.ts";

/** All that the list of problems needs, so that it need not load the documents. */
export interface Entry {
  readonly key: string;
  /** The document's identity, which its versions share. */
  readonly id: string;
  /** False for a version that is kept only for a tab to return to: one not edited yet, or one that was carried on. */
  readonly listed: boolean;
  /** Milliseconds since 1970. */
  readonly modified: number;
  readonly name: string;
  readonly dimension: number;
  /** Absent if the contents are `Unreadable`. */
  readonly thumbnail?: Thumbnail;
  /** The title and the step of its lesson. */
  readonly lesson?: string;
  readonly attempt?: Attempt;
}

/** Work of release 0.1.0 that is damaged. It is kept for the user to download. */
export interface Unreadable {
  readonly text: string;
}

export interface Version {
  readonly entry: Entry;
  readonly contents: StoredDocument | Unreadable;
}

interface VersionOptions {
  readonly listed?: boolean;
  readonly modified?: number;
  /** The plane of the thumbnail. */
  readonly axes?: Rows;
}

export function versionOf(document: LabDocument, options: VersionOptions = {}): Version {
  const { id, history, lesson: open } = document;
  const { problem } = history.present;
  const { listed = true, modified = Date.now(), axes = defaultAxes(problem) } = options;
  const entry = {
    ...{ key: newId(), id, listed, modified },
    name: problem.name ?? "",
    dimension: dimensionOf(problem),
    thumbnail: thumbnailOf(problem, axes),
    ...(open && { lesson: lessonLabel(open), attempt: open.attempt }),
  };
  return { entry, contents: toStored(document) };
}

function lessonLabel({ lesson, step, student }: OpenLesson): string {
  if (student !== undefined) return `Hand-in${student && ` by ${student}`}: ${lesson.title}`;
  return lesson.steps.length > 1 ? `Lesson: ${lesson.title}, step ${step + 1}` : `Task: ${lesson.title}`;
}

export function isEntry(value: unknown): value is Entry {
  const types = { key: "string", id: "string", name: "string", modified: "number" };
  return isFields(value) && Object.entries(types).every(([field, type]) => typeof value[field] === type);
}

export const nameOf = ({ name }: Pick<Entry, "name">): string => name.trim() || "Untitled problem";
