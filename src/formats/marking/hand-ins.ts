/** Reads hand-ins in the forms in which they reach a teacher. One that is damaged never keeps the others out. */

import { InputError, messageOf } from "../../problem/input-error.ts";
import { FORMAT } from "../../problem/problem.ts";
import { fieldNamed, isFields, spellingsOf } from "../../problem/schema/fields.ts";
import { Notes } from "../../problem/schema/notes.ts";
import { LESSON_FORMAT, SHARED_FORMAT, type Shared } from "../../teaching/lesson.ts";
import { parseShared } from "../../teaching/parse-lesson.ts";
import { unzip } from "../import/archive.ts";
import { InputFile } from "../import/reader.ts";
import { beginningOf, unpackLink } from "../link.ts";
import { decodeText } from "../text/decode.ts";
import { parseJson } from "../text/parse-json.ts";
import { findLinks, hasLinks } from "./find-links.ts";

/** A file, or pasted text. */
export interface Delivery {
  readonly name: string;
  readonly contents: Uint8Array | string;
}

export interface HandIn {
  /** The file that it came in, and the line if that holds several. */
  readonly source: string;
  readonly student: string;
  /** Absent if it could not be read. */
  readonly solution?: Omit<Shared, "lesson">;
  /** Its own copy of the task, or the name of a lesson. It is not validated, and never decides a mark. */
  readonly copy?: unknown;
  readonly error?: string;
}

const MOST_FILES = 4096;
const STATE_BEGINS = new RegExp(`(?=\\{\\s*"format":\\s*"${SHARED_FORMAT}")`);

/** What operating systems add to a folder or an archive. */
export const isClutter = (path: string): boolean =>
  /(^|[/\\])(\.[^./\\]|__MACOSX|Thumbs\.db$|desktop\.ini$)|\/$/i.test(path);

export const unreadable = (source: string, error: unknown, student = ""): HandIn => ({
  source,
  student,
  error: messageOf(error),
});

export function readHandIns({ name, contents }: Delivery, inArchive = false): HandIn[] {
  try {
    const file = new InputFile(contents);
    if (file.startsWith("PK\x03\x04")) return fromArchive(name, unzip(file.bytes, MOST_FILES), inArchive);
    return fromText(name, file.text);
  } catch (error) {
    return [unreadable(name, error)];
  }
}

/** Whether one file that is opened beside a task is meant for marking. */
export function holdsHandIns(delivery: Delivery): boolean {
  const { name, contents } = delivery;
  const file = new InputFile(contents);
  if (file.startsWith("PK\x03\x04"))
    return /\.zip$/i.test(name) || readHandIns(delivery).some(({ solution }) => solution);
  return hasLinks(file.text) || (file.text.includes(SHARED_FORMAT) && file.text.includes('"student"'));
}

function fromArchive(name: string, members: Record<string, Uint8Array>, inArchive: boolean): HandIn[] {
  const paths = Object.keys(members).filter((path) => !isClutter(path));
  if (paths.includes("[Content_Types].xml")) {
    // A Word or Excel file. Its tags may fall in the middle of a link.
    const pages = paths.filter((path) => /(document|sharedStrings|sheet\d+)\.xml$/.test(path));
    const xml = pages.map((path) => decodeText(members[path])).join("\n");
    return fromText(name, xml.replace(/<\/(w:p|si|c)>/g, "\n").replace(/<[^>]*>/g, ""));
  }
  if (inArchive) throw new InputError([], "is an archive within an archive", "Unpack it, and add what it holds");
  if (paths.length === 0) throw new InputError([], "is an archive with nothing in it", "Download it again");
  return paths.flatMap((path) => readHandIns({ name: `${name}/${path}`, contents: members[path] }, true));
}

function fromText(name: string, text: string): HandIn[] {
  const states = text.split(STATE_BEGINS).filter((part) => STATE_BEGINS.test(part));
  if (states.length > 1) return states.map((part, n) => fromJson(`${name}, number ${n + 1}`, part));
  const links = text.includes(SHARED_FORMAT) ? [] : findLinks(text);
  if (links.length === 0) {
    if (/^\s*(\{|$)/.test(text) || text.includes(SHARED_FORMAT)) return [fromJson(name, text)];
    throw new InputError([], "holds no hand-in", "Ask for the link or the file that Hand in makes");
  }
  return links.map(({ line, label, packed }) => {
    const source = `${name}${links.length > 1 ? `, line ${line}` : ""}${label && ` (${label})`}`;
    try {
      return fromValue(source, parseJson(unpackLink(packed)));
    } catch (error) {
      return unreadable(source, error, nameIn(beginningOf(packed)));
    }
  });
}

function fromJson(source: string, text: string): HandIn {
  try {
    const value = parseJson(text);
    const format = isFields(value) && fieldNamed(value, "format");
    if (format === LESSON_FORMAT)
      throw new InputError([], "is a task, and no solution of one", "Ask for the link or the file that Hand in makes");
    // A student who pressed Export has sent the problem alone.
    return fromValue(source, format === FORMAT ? { version: 1, setup: { problem: value } } : value);
  } catch (error) {
    return unreadable(source, error, nameIn(text));
  }
}

function fromValue(source: string, value: unknown): HandIn {
  const fields = isFields(value) ? value : {};
  const [name, copyKeys] = [fieldNamed(fields, "student"), spellingsOf("lesson", fields)];
  const student = typeof name === "string" ? name.trim() : "";
  try {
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
