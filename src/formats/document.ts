/** A document is a problem, its protocol A and its undo history, with an identity. */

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
  /** Protocol A: a problem of the same dimension that is pinned beside the other, for comparison. */
  readonly pinned: P | null;
}

export interface UndoHistory<P = Problem> {
  /** Oldest first. */
  readonly past: readonly Snapshot<P>[];
  readonly present: Snapshot<P>;
  /** What redo leads to, nearest first. */
  readonly future: readonly Snapshot<P>[];
}

/** Fingerprints by which a student's attempt is found again. */
export interface Attempt {
  /** Of the lesson and the step. */
  readonly step: string;
  /** Of the problem that it began from. */
  readonly start: string;
}

export interface OpenLesson<P = Problem> {
  readonly lesson: Lesson<P>;
  /** Its name in the course, if it belongs to it. */
  readonly name?: string;
  /** Of the course, on a solution that was handed in. */
  readonly edition?: number;
  readonly step: number;
  /** The student's prediction in this step; −1 if the answer was revealed without one. */
  readonly choice?: number;
  /** Absent on a revealed answer and on someone else's solution, which a return to the step must not give away. */
  readonly attempt?: Attempt;
  /** Set while looking at a solution that was handed in. */
  readonly student?: string;
  readonly solution?: P;
  /** Where that solution has the probe, which some goals are about. */
  readonly probe?: Vector;
  /** Set if `lesson` is the teacher's own, and not the copy that came with the solution. `row` is of the table of marks. */
  readonly marked?: { readonly row: number };
  /** To the step's written question. */
  readonly answer?: string;
}

/** `P` is the form of its problems: `Problem` in the lab, and `ProblemFile` in the browser's storage. */
export interface LabDocument<P = Problem> {
  readonly id: string;
  readonly history: UndoHistory<P>;
  readonly lesson: OpenLesson<P> | null;
}

/** Version 2 is for large problems. It holds version 1, packed. */
export type StoredDocument = PlainDocument | (Packed & { readonly version: 2 });
type PlainDocument = LabDocument<ProblemFile> & { readonly version: 1 };

export const HISTORY_LENGTH = 200;
/** The most numbers that the stored history may add to those of the present problem: about 32 MB. */
const HISTORY_NUMBERS = 2 ** 22;
/** A document of more numbers than this is stored packed. */
const PLAIN_NUMBERS = 2 ** 17;

/** `crypto.randomUUID` is not available over plain http. */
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

/** How many entries the lists within `value` have, leaving out the objects in `seen`, to which it adds its own. */
export function countNumbers(value: unknown, seen = new Set<unknown>()): number {
  if (typeof value !== "object" || value === null || seen.has(value)) return 0;
  seen.add(value);
  const own = Array.isArray(value) ? value.length : 0;
  if (Array.isArray(value) && typeof value[0] === "number") return own;
  // Once packed, two matrices share no rows.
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

/** Every edit saves the whole history again, and only its newest problem needs encoding. */
const encoded = new WeakMap<Problem, ProblemFile>();

export const encodeDocument = (document: LabDocument): LabDocument<ProblemFile> =>
  convertDocument(document, encodeProblem, encoded);

/**
 * Steps share all that an edit left alone, and IndexedDB keeps that sharing, so a step mostly costs little. Only a very
 * large problem loses its furthest steps.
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
 * Only the lab writes these, so this checks their outline and not every number. Like any saved work, they need not be
 * solvable: the user must get one back in order to mend it.
 */
export function fromStored(stored: unknown): LabDocument {
  const damaged = new Error("What the browser has stored of it is damaged.");
  const newer = new Error("A newer Bridge Lab saved it. Reload the page, or update Bridge Lab.");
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
