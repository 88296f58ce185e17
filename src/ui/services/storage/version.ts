/**
 * Each save creates a new version of a document under a new key, and removes or unlists the previous version. A
 * version's contents never change, so browser tabs cannot overwrite each other's work. If two tabs edit the same
 * version, both results are kept.
 */

import {
  newId,
  toStored,
  type Attempt,
  type LabDocument,
  type OpenLesson,
  type StoredDocument,
} from "../../../formats/document.ts";
import { largest, range, type Rows } from "../../../math/linalg/vector.ts";
import { dimensionOf } from "../../../math/model.ts";
import { isFields } from "../../../problem/schema/fields.ts";
import { defaultAxes } from "../../foundation/geometry/projection.ts";
import { thumbnailOf, type Thumbnail } from "./thumbnail.ts";

/**
 * A summary of one saved version. It holds everything that the Problems list shows, so the list need not load
 * documents.
 */
export interface Entry {
  readonly key: string;
  /** The id of the document. All versions of a document have the same id. */
  readonly id: string;
  /**
   * Whether the version appears in the Problems list. An unlisted version is kept only so that a tab can reload it. It
   * is either an unedited document, or a version that a newer one has replaced.
   */
  readonly listed: boolean;
  /** Milliseconds since 1970. */
  readonly modified: number;
  readonly name: string;
  readonly dimension: number;
  /** Absent if the contents are `Unreadable`. */
  readonly thumbnail?: Thumbnail;
  /** If the document belongs to a lesson, task or hand-in, the label to show for that, such as "Task: Steer". */
  readonly lesson?: string;
  readonly attempt?: Attempt;
  /**
   * Distinguishes documents that have the same name and lesson. Release 0.2.0 did not save it: see `versionNumberOf`.
   */
  readonly number?: number;
}

/** Saved work from release 0.1.0 that could not be parsed. It is kept so that the user can download it. */
export interface Unreadable {
  readonly text: string;
}

export interface Version {
  readonly entry: Entry;
  readonly contents: StoredDocument | Unreadable;
}

/** A version that is waiting to be written to the database. */
export interface Save extends Version {
  /** The earlier versions that this save replaces, newest first. */
  readonly replaces: readonly Entry[];
  readonly migrated?: string;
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

export const entriesNamedLike = (entry: Entry, listed: readonly Entry[]): Entry[] =>
  listed.filter((other) => nameOf(other) === nameOf(entry) && other.lesson === entry.lesson);

/**
 * The number that the list shows to distinguish documents of the same name. Entries that were saved without a number
 * get the lowest unused numbers, oldest entry first. `listed` must be sorted newest first.
 */
export function versionNumberOf(entry: Entry, listed: readonly Entry[]): number {
  if (entry.number !== undefined) return entry.number;
  const alike = entriesNamedLike(entry, listed);
  const free = range(alike.length + 1)
    .map((n) => n + 1)
    .filter((n) => alike.every(({ number }) => number !== n));
  return free[
    Math.max(
      alike
        .filter(({ number }) => number === undefined)
        .reverse()
        .findIndex(({ key }) => key === entry.key),
      0,
    )
  ];
}

/**
 * Sets the entry's `number`. An edited document keeps its number. A new or renamed document gets a number above those
 * of all listed documents with the same name and lesson.
 */
export function numbered({ entry, contents }: Version, listed: readonly Entry[], parent?: Entry): Version {
  const alike = entriesNamedLike(entry, listed);
  const stays = parent?.listed && parent.id === entry.id && entriesNamedLike(entry, [parent]).length > 0;
  const number = stays
    ? versionNumberOf(parent, listed)
    : 1 + largest([0, ...alike.map((other) => versionNumberOf(other, listed))]);
  return { entry: { ...entry, number: entry.number ?? number }, contents };
}

/** A label such as "Version 2", or undefined if no other listed document has the same name and lesson. */
export function versionLabel(entry: Entry, listed: readonly Entry[]): string | undefined {
  return entriesNamedLike(entry, listed).length > 1 ? `Version ${versionNumberOf(entry, listed)}` : undefined;
}
