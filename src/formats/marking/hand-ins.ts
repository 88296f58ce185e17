/** Reads hand-ins in the forms in which they reach a teacher. One that is damaged never keeps the others out. */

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
  /** The file that it came in, and the line if that holds several. */
  readonly source: string;
  readonly student: string;
  /** Absent if it could not be read. */
  readonly solution?: Omit<Shared, "lesson">;
  /** Its own copy of the task, or the name of a lesson. It is not validated, and never decides a mark. */
  readonly copy?: unknown;
  readonly error?: string;
  /** Set if it is something else altogether, and not a hand-in that is damaged. */
  readonly isOther?: boolean;
}

/** An archive in a mail in a mailbox in an archive is as deep as anyone sends. */
const MOST_DEPTH = 4;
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
    if (depth >= MOST_DEPTH)
      throw new InputError([], "lies too deep within archives", "Unpack it, and add what it holds");
    const found: HandIn[] = [];
    for (const part of container.parts) found.push(...(await readHandIns(part, depth + 1)));
    // A mail's greeting, its pictures and the task that it quotes are no hand-ins that have gone wrong.
    const kept = container.sender === undefined ? found : found.filter(({ isOther }) => !isOther);
    if (kept.length > 0) return kept;
    return [unreadable(container.parts.at(0)?.name ?? name, new NoHandIn([], "holds no hand-in", REMEDY))];
  } catch (error) {
    return [unreadable(name, error)];
  }
}

/** Whether one file that is opened beside a task is meant for marking. */
export async function holdsHandIns(delivery: Delivery): Promise<boolean> {
  const file = new InputFile(delivery.contents);
  if (/\.(zip|eml|mbox)$/i.test(delivery.name)) return true;
  if (isZip(file)) return (await readHandIns(delivery)).some(({ solution }) => solution);
  return hasLinks(file.text) || (file.text.includes(SHARED_FORMAT) && file.text.includes('"student"'));
}

function fromText(delivery: Delivery, text: string): HandIn[] {
  const { name, isExtract } = delivery;
  // Files that were pasted may have words and links between them.
  const states = text
    .split(STATE_BEGINS)
    .filter((part) => STATE_BEGINS.test(part))
    .map(withoutTail);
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
  // A document has each link in several forms. In a list, one that comes twice may be two students'.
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

/** Up to the bracket that closes the first, if there is one. */
function withoutTail(json: string): string {
  let depth = 0;
  for (const { 0: token, index } of json.matchAll(/"(?:[^"\\]|\\.)*"|[{}]/g)) {
    depth += token === "{" ? 1 : token === "}" ? -1 : 0;
    if (depth === 0) return json.slice(0, index + 1);
  }
  return json;
}

const isTheTask = (): Error => new NoHandIn(["This"], "is the task, and no solution of it", REMEDY);

function fromJson(source: string, text: string): HandIn {
  try {
    const value = parseJson(text);
    const format = isFields(value) && fieldNamed(value, "format");
    if (format === LESSON_FORMAT) throw isTheTask();
    // A student who pressed Export has sent the problem alone.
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
    // A task's own link has neither a step nor a name, which a link from within the task has.
    if (copyKeys.length > 0 && name === undefined && fieldNamed(fields, "step") === undefined) throw isTheTask();
    const rest = Object.fromEntries(Object.entries(fields).filter(([key]) => !copyKeys.includes(key)));
    return { source, student, solution: parseShared(rest, new Notes()), copy: fields[copyKeys[0]] };
  } catch (error) {
    return unreadable(source, error, student);
  }
}

/** A hand-in has the student's name at its beginning, where it outlasts being cut off. */
function nameIn(damaged: string): string {
  const [, quoted] = /"student":\s*("(?:[^"\\\n]|\\["\\/bfnrt]|\\u[\da-f]{4}){0,200}")/i.exec(damaged) ?? [];
  try {
    return String(JSON.parse(quoted)).trim();
  } catch {
    return "";
  }
}
