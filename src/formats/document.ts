/** A document is one saved piece of work: an id, a problem, its pinned comparison (protocol A) and its undo history. */

import type { Vector } from "../math/linalg/vector.ts";
import { decodeProblem, encodeProblem } from "../problem/decode.ts";
import { FORMAT, type Problem, type ProblemFile } from "../problem/problem.ts";
import { isFields } from "../problem/schema/fields.ts";
import { NEWEST_VERSION } from "../problem/versions.ts";
import { convertLesson, type Convert } from "../teaching/lesson-problems.ts";
import type { Lesson } from "../teaching/lesson.ts";
import { isMatrix, pack, unpack, type Packed } from "./packed.ts";

/** What one step of the undo history holds. */
export interface Snapshot<P = Problem> {
  readonly problem: P;
  /** Protocol A: a second problem of the same dimension, which is shown beside `problem` for comparison. */
  readonly pinned: P | null;
}

export interface UndoHistory<P = Problem> {
  /** Oldest first. */
  readonly past: readonly Snapshot<P>[];
  readonly present: Snapshot<P>;
  /** The steps that Redo restores, nearest first. */
  readonly future: readonly Snapshot<P>[];
}

/** Two hashes that identify a student's attempt at a lesson step, so that the lab can find the attempt again. */
export interface Attempt {
  /** The hash of the lesson and the step. */
  readonly step: string;
  /** The hash of the problem that the attempt started from. */
  readonly start: string;
}

export interface OpenLesson<P = Problem> {
  readonly lesson: Lesson<P>;
  /** The lesson's name in the built-in course. Absent for any other lesson. */
  readonly name?: string;
  /** The edition of the course in which a handed-in solution was made. */
  readonly edition?: number;
  readonly step: number;
  /** The student's prediction in this step; −1 if the answer was revealed without one. */
  readonly choice?: number;
  /**
   * Identifies this document as the student's own attempt. It is absent on a revealed answer and on someone else's
   * solution, so that returning to the step never reopens those and gives the answer away.
   */
  readonly attempt?: Attempt;
  /** The student's name. It is set while a handed-in solution is being viewed. */
  readonly student?: string;
  readonly solution?: P;
  /** The position of the probe in the handed-in solution. Some goals are measured at the probe. */
  readonly probe?: Vector;
  /**
   * Set if `lesson` is the teacher's own version, and not the copy that came with the solution. `row` is the solution's
   * row in the table of marks.
   */
  readonly marked?: { readonly row: number };
  /** The student's answer to the step's written question. */
  readonly answer?: string;
}

/** `P` is the type of the document's problems: `Problem` in the lab, and `ProblemFile` in the browser's storage. */
export interface LabDocument<P = Problem> {
  readonly id: string;
  readonly history: UndoHistory<P>;
  readonly lesson: OpenLesson<P> | null;
}

/** Version 2 is used for large problems. It is a version 1 document whose large matrices are packed as typed arrays. */
export type StoredDocument = PlainDocument | (Packed & { readonly version: 2 });
type PlainDocument = LabDocument<ProblemFile> & { readonly version: 1 };

export const HISTORY_LENGTH = 200;
/** The stored undo history may hold at most this many numbers (about 32 MB), not counting the current problem. */
const HISTORY_NUMBERS = 2 ** 22;
/** A document with more numbers than this is stored with its large matrices packed as typed arrays. */
const PLAIN_NUMBERS = 2 ** 17;

/** Returns a random id. It avoids `crypto.randomUUID`, which is not available over plain http. */
export const newId = (): string =>
  Array.from(crypto.getRandomValues(new Uint32Array(3)), (word) => word.toString(16).padStart(8, "0")).join("");

export function newDocument(
  { problem, pinned = null }: { readonly problem: Problem; readonly pinned?: Problem | null },
  lesson: OpenLesson | null = null,
): LabDocument {
  return { id: newId(), history: { past: [], present: { problem, pinned }, future: [] }, lesson };
}

export function withStep({ past, present }: UndoHistory, next: Snapshot): UndoHistory {
  return { past: [...past, present].slice(-HISTORY_LENGTH), present: next, future: [] };
}

/**
 * Counts the entries of all the lists nested in `value`. Objects that are already in `seen` are skipped, and every
 * object visited is added to `seen`.
 */
export function countNumbers(value: unknown, seen = new Set<unknown>()): number {
  if (typeof value !== "object" || value === null || seen.has(value)) return 0;
  seen.add(value);
  const own = Array.isArray(value) ? value.length : 0;
  if (Array.isArray(value) && typeof value[0] === "number") return own;
  // Rows are counted even if another matrix shares them, because packing gives each matrix its own copy.
  if (isMatrix(value)) return own * (1 + value[0].length);
  return Object.values(value).reduce<number>((total, part) => total + countNumbers(part, seen), own);
}

/** Converts each problem once, so that a problem that occurs in several places stays one object. */
function convertDocument<From extends object, To>(
  { id, history, lesson: open }: LabDocument<From>,
  convert: Convert<From, To>,
  converted = new WeakMap<From, To>(),
): LabDocument<To> {
  const once = (problem: From): To => {
    const result = converted.get(problem) ?? convert(problem);
    converted.set(problem, result);
    return result;
  };
  const step = ({ problem, pinned }: Snapshot<From>): Snapshot<To> => ({
    problem: once(problem),
    pinned: pinned && once(pinned),
  });
  return {
    id,
    history: { past: history.past.map(step), present: step(history.present), future: history.future.map(step) },
    lesson: open && {
      ...(open as Omit<OpenLesson<From>, "solution">),
      lesson: convertLesson(open.lesson, once),
      ...(open.solution && { solution: once(open.solution) }),
    },
  };
}

/** Caches the encoded problems. Every edit saves the whole history again, but only the newest problem has changed. */
const encoded = new WeakMap<Problem, ProblemFile>();

export const encodeDocument = (document: LabDocument): LabDocument<ProblemFile> =>
  convertDocument(document, encodeProblem, encoded);

/**
 * Converts a document to the form that IndexedDB stores. Undo steps share every object that an edit did not change, and
 * IndexedDB preserves that sharing, so most steps take little space. If the history is still too large, the steps
 * furthest from the current one are dropped.
 */
export function toStored(document: LabDocument): StoredDocument {
  const { id, history: whole, lesson } = encodeDocument(document);
  const { past, present, future } = whole;
  const seen = new Set();
  let room = HISTORY_NUMBERS;
  const own = countNumbers(present, seen);
  const fits = (step: Snapshot<ProblemFile>): boolean => room >= 0 && (room -= countNumbers(step, seen)) >= 0;
  const history = { past: past.toReversed().filter(fits).reverse(), present, future: future.filter(fits) };
  const plain = { version: 1, id, history, lesson } as const;
  return own + HISTORY_NUMBERS - room > PLAIN_NUMBERS ? { version: 2, ...pack(plain) } : plain;
}

/**
 * Restores a document from the browser's storage. Only the lab writes these documents, so this checks their structure
 * and not every number. The problem need not be solvable, because the user must be able to reopen it to fix it.
 */
export function fromStored(stored: unknown): LabDocument {
  const damaged = new Error("The copy stored in this browser is damaged.");
  const newer = new Error(
    "The problem was saved by a newer version of Bridge Lab. Reload the page, or update Bridge Lab.",
  );
  const value = isPacked(stored) ? unpack(stored) : stored;
  if (isFields(value) && Number(value.version) > 1) throw newer;
  if (!isFields(value) || !isFields(value.history)) throw damaged;
  const { id, history, lesson } = value as Partial<PlainDocument> & Pick<PlainDocument, "history">;
  const steps: (Partial<Snapshot<ProblemFile>> | undefined)[] = [history.past, history.present, history.future].flat();
  const check = (problem?: ProblemFile): void => {
    if (Number(problem?.version) > NEWEST_VERSION) throw newer;
    if (!looksWhole(problem)) throw damaged;
  };
  for (const step of steps) check(step?.problem);
  if (typeof id !== "string") throw damaged;
  return convertDocument({ id, history, lesson: lesson ?? null }, (problem) => {
    check(problem);
    return decodeProblem(problem);
  });
}

const isPacked = (stored: unknown): stored is Packed =>
  isFields(stored) && stored.version === 2 && Array.isArray(stored.matrices);

function looksWhole(problem?: Partial<ProblemFile>): boolean {
  const lists = [problem?.protocol?.breaks, problem?.protocol?.intervals, problem?.target?.components];
  return problem?.format === FORMAT && isFields(problem.source) && lists.every((list) => list?.[0] !== undefined);
}
