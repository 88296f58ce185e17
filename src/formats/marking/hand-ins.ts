/**
 * Reads students' hand-ins from links, files, emails and archives. A damaged hand-in does not stop the others being
 * read.
 */

import { InputError, messageOf } from "../../problem/input-error.ts";
import { FORMAT } from "../../problem/problem.ts";
import { fieldNamed, isFields, spellingsOf } from "../../problem/schema/fields.ts";
import { Notes } from "../../problem/schema/notes.ts";
import { LESSON_FORMAT, SHARED_FORMAT, type Shared } from "../../teaching/lesson.ts";
import { parseShared } from "../../teaching/parse-lesson.ts";
import { InputFile, isZip } from "../import/reader.ts";
import { beginningOf, unpackLink } from "../link.ts";
import { parseJson } from "../text/parse-json.ts";
import { openContainer, type Delivery } from "./containers.ts";
import { distinctBy, findLinks, hasLinks } from "./find-links.ts";

export interface HandIn {
  /** The name of the file that the hand-in came in, with the line number if the file holds several hand-ins. */
  readonly source: string;
  readonly student: string;
  /** The student's work. Absent if the hand-in could not be read. */
  readonly solution?: Omit<Shared, "lesson">;
  /**
   * The hand-in's own copy of the task, or the name of a built-in lesson. It is not validated, and its goals and locks
   * are never used for marking.
   */
  readonly copy?: unknown;
  readonly error?: string;
  /** Set if the input is not a hand-in at all, as opposed to a damaged hand-in. */
  readonly isOther?: boolean;
}

/** The limit on nested containers. It allows an archive attached to an email, in a mailbox, in another archive. */
const MAX_DEPTH = 4;
const REMEDY = "Ask for the link or the file that Hand in makes";
const STATE_BEGINS = new RegExp(`(?=\\{\\s*"format":\\s*"${SHARED_FORMAT}")`);

class NoHandIn extends InputError {}

export const unreadable = (source: string, error: unknown, student = ""): HandIn => ({
  source,
  student,
  error: messageOf(error),
  ...(error instanceof NoHandIn && { isOther: true }),
});

export async function readHandIns(delivery: Delivery, depth = 0): Promise<HandIn[]> {
  const { name, contents } = delivery;
  try {
    const file = new InputFile(contents);
    const container = await openContainer(name, file);
    if (!container) return fromText(delivery, file.text);
    if (depth >= MAX_DEPTH)
      throw new InputError([], "is nested inside too many archives", "Unpack it, and add the files that it contains");
    const found: HandIn[] = [];
    for (const part of container.parts) found.push(...(await readHandIns(part, depth + 1)));
    // An email's greeting, pictures and quoted task are not hand-ins, so they are not reported as unreadable.
    const kept = container.sender === undefined ? found : found.filter(({ isOther }) => !isOther);
    if (kept.length > 0) return kept;
    return [unreadable(container.parts.at(0)?.name ?? name, new NoHandIn([], "holds no hand-in", REMEDY))];
  } catch (error) {
    return [unreadable(name, error)];
  }
}

/** Whether a file that is opened while a task is open contains hand-ins to mark. */
export async function holdsHandIns(delivery: Delivery): Promise<boolean> {
  const file = new InputFile(delivery.contents);
  if (/\.(zip|eml|mbox)$/i.test(delivery.name)) return true;
  if (isZip(file)) return (await readHandIns(delivery)).some(({ solution }) => solution);
  return hasLinks(file.text) || (file.text.includes(SHARED_FORMAT) && file.text.includes('"student"'));
}

function fromText(delivery: Delivery, text: string): HandIn[] {
  const { name, isExtract } = delivery;
  // Pasted text may contain several hand-in files, with other text and links between them.
  const states = text
    .split(STATE_BEGINS)
    .filter((part) => STATE_BEGINS.test(part))
    .map(firstJsonObject);
  if (states.length === 0 && text.includes(SHARED_FORMAT)) return [fromJson(name, text)];
  const read = states.map((json, n) => fromJson(states.length > 1 ? `${name}, number ${n + 1}` : name, json));
  const rest = states.reduce(
    (left, json, n) => (read[n].solution ? left.replace(json, json.replace(/[^\n]/g, "")) : left),
    text,
  );
  const found = [...read, ...fromLinks(delivery, rest)];
  if (found.length > 0) return found;
  if (!isExtract && /^\s*(\{\s*"|$)/.test(text)) return [fromJson(name, text)];
  throw new NoHandIn([], "holds no hand-in", REMEDY);
}

function fromLinks({ name, isExtract }: Delivery, text: string): HandIn[] {
  // A document stores each link in several forms, so its duplicates are removed. In plain text, a duplicate may come
  // from a second student, so it is kept.
  const links = isExtract ? distinctBy(findLinks(text), ({ packed }) => packed) : findLinks(text);
  return links.map(({ line, label, packed }, n) => {
    const place = isExtract ? `, link ${n + 1}` : `, line ${line}`;
    const source = `${name}${links.length > 1 ? place : ""}${label && ` (${label})`}`;
    try {
      return fromValue(source, parseJson(unpackLink(packed)));
    } catch (error) {
      return unreadable(source, error, nameIn(beginningOf(packed)));
    }
  });
}

/** Cuts the text after the brace that closes its first JSON object. If that object is never closed, nothing is cut. */
function firstJsonObject(json: string): string {
  let depth = 0;
  for (const { 0: token, index } of json.matchAll(/"(?:[^"\\]|\\.)*"|[{}]/g)) {
    depth += token === "{" ? 1 : token === "}" ? -1 : 0;
    if (depth === 0) return json.slice(0, index + 1);
  }
  return json;
}

const taskNotSolutionError = (): Error => new NoHandIn(["This"], "is the task itself, and not a solution", REMEDY);

function fromJson(source: string, text: string): HandIn {
  try {
    const value = parseJson(text);
    const format = isFields(value) && fieldNamed(value, "format");
    if (format === LESSON_FORMAT) throw taskNotSolutionError();
    // A student who pressed Export instead of Hand in has sent a bare problem file, so wrap it as a hand-in.
    return fromValue(source, format === FORMAT ? { version: 1, setup: { problem: value } } : value);
  } catch (error) {
    return unreadable(source, error, nameIn(text));
  }
}

function fromValue(source: string, value: unknown): HandIn {
  const fields = isFields(value) ? value : {};
  const name = fieldNamed(fields, "student");
  const copyKeys = spellingsOf("lesson", fields);
  const student = typeof name === "string" ? name.trim() : "";
  try {
    // A link that has a lesson but no student name and no step is the teacher's original task, and not a solution.
    if (copyKeys.length > 0 && name === undefined && fieldNamed(fields, "step") === undefined)
      throw taskNotSolutionError();
    const rest = Object.fromEntries(Object.entries(fields).filter(([key]) => !copyKeys.includes(key)));
    return { source, student, solution: parseShared(rest, new Notes()), copy: fields[copyKeys[0]] };
  } catch (error) {
    return unreadable(source, error, student);
  }
}

/** Extracts the student's name from damaged JSON. The name is near the start, so it usually survives truncation. */
function nameIn(damaged: string): string {
  const [, quoted] = /"student":\s*("(?:[^"\\\n]|\\["\\/bfnrt]|\\u[\da-f]{4}){0,200}")/i.exec(damaged) ?? [];
  try {
    return String(JSON.parse(quoted)).trim();
  } catch {
    return "";
  }
}
