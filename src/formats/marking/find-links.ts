/** Finds the lab's links in any text: a list, a mailbox, a web page, a form's answers. */

import { unpackLink } from "../link.ts";

export interface FoundLink {
  /** Counted from 1. */
  readonly line: number;
  /** What stands before the link on its line, which is often the sender's name. */
  readonly label: string;
  /** What follows `#state=`. It is empty if the address was cut off before that. */
  readonly packed: string;
}

/** Mail scanners wrap a link in their own, which escapes both signs. */
const MARK = /(?:#|%23)state(?:=|%3D)/gi;
/** A piece shorter than this is the end of a link that a mail program has wrapped, or else a word after it. */
const SHORTEST_LINE = 40;
const MOST_TRIES = 8;
const LONGEST_LABEL = 60;

export const hasLinks = (text: string): boolean => unquoted(text).search(MARK) >= 0;

/** The source of a mail breaks long lines after an equals sign, and escapes the real ones. */
const unquoted = (text: string): string =>
  /quoted-printable|#state=3D/i.test(text) ? text.replace(/=\r?\n/g, "").replaceAll("=3D", "=") : text;

/** In their order. A link that stands twice on a line, as a web page's does, counts once. */
export function findLinks(given: string): FoundLink[] {
  const text = unquoted(given).replace(/\r\n?/g, "\n");
  const marks = [...text.matchAll(MARK)];
  const places = marks.map(({ 0: mark, index }) => ({ at: index, packed: packedAt(text, index + mark.length) }));
  const bare = bareAddresses(text, marks).map((at) => ({ at, packed: "" }));
  const links = [...places, ...bare]
    .sort((a, b) => a.at - b.at)
    .map(({ at, packed }) => {
      const lines = text.slice(0, at).split("\n");
      return { line: lines.length, label: labelOf(lines[lines.length - 1]), packed };
    });
  return distinctBy(links, ({ line, packed }) => `${line} ${packed}`);
}

/** The first of each. */
export function distinctBy(links: readonly FoundLink[], keyOf: (link: FoundLink) => string): FoundLink[] {
  const seen = new Set<string>();
  return links.filter((link) => !seen.has(keyOf(link)) && seen.add(keyOf(link)));
}

/** Where the address of one of the links stands with nothing after it. */
function bareAddresses(text: string, marks: readonly RegExpExecArray[]): number[] {
  const addresses = [...text.matchAll(/https?:\/\/[^\s"'<>#]+(#s?t?a?t?e?(?=\s|$))?/g)];
  const ends = new Set(marks.map(({ index }) => index));
  const isLinked = ({ 0: address, index }: RegExpExecArray): boolean => ends.has(index + address.length);
  const own = new Set(addresses.filter(isLinked).map(([address]) => address));
  return addresses.filter((match) => !isLinked(match) && own.has(match[0].split("#")[0])).map(({ index }) => index);
}

function labelOf(before: string): string {
  const words = before
    .slice(-1000)
    .replace(/<[^>]*(>|$)/g, " ")
    .replace(/(https?|file)(:|%3A)\S*$/i, "");
  return words.replace(/^[\s>"',;]+|[\s"',;:(<[-]+$/g, "").slice(-LONGEST_LABEL);
}

/** Joins the lines of a wrapped link for as long as it takes to pass its checksum. If none does, it is all that was found. */
function packedAt(text: string, from: number): string {
  // The next link may follow with nothing between them.
  const piece = /[\s>]*([\w-]+?)(?=https?:\/\/|[^\w-]|$)/y;
  piece.lastIndex = from;
  let packed = "";
  let tries = 0;
  let next = piece.exec(text)?.[1];
  while (next !== undefined && tries < MOST_TRIES) {
    const last = next;
    const isFirst = packed === "";
    packed += last;
    next = piece.exec(text)?.[1];
    if (!isFirst && last.length >= SHORTEST_LINE && next !== undefined && next.length >= last.length) continue;
    if (isWhole(packed)) break;
    tries++;
  }
  return packed;
}

function isWhole(packed: string): boolean {
  try {
    unpackLink(packed);
    return true;
  } catch {
    return false;
  }
}
