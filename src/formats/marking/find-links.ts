/** Finds the lab's links in any text: a list, a mailbox, a web page, a form's answers. */

import { unpackLink } from "../link.ts";

export interface FoundLink {
  /** The line on which the link stands, counted from 1. */
  readonly line: number;
  /** The text before the link on the same line, which is often the sender's name. */
  readonly label: string;
  /** What follows `#state=`. It is empty if the address was cut off before that. */
  readonly packed: string;
}

/** Matches "#state=". Email security scanners wrap links in a redirect, which percent-encodes the # and the =. */
const MARK = /(?:#|%23)state(?:=|%3D)/gi;
/**
 * A mail program wraps a link into lines of at least this length. A shorter piece is either the link's last line or a
 * word that follows the link.
 */
const SHORTEST_LINE = 40;
const MOST_TRIES = 8;
const LONGEST_LABEL = 60;

export const hasLinks = (text: string): boolean => decodeQuotedPrintable(text).search(MARK) >= 0;

/** Undoes an email's quoted-printable encoding, which breaks long lines with "=" and writes a real "=" as "=3D". */
const decodeQuotedPrintable = (text: string): string =>
  /quoted-printable|#state=3D/i.test(text) ? text.replace(/=\r?\n/g, "").replaceAll("=3D", "=") : text;

/** Returns the links in order. A link that appears twice on one line, as in an HTML anchor, is returned once. */
export function findLinks(given: string): FoundLink[] {
  const text = decodeQuotedPrintable(given).replace(/\r\n?/g, "\n");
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

/** Keeps only the first link for each key. */
export function distinctBy(links: readonly FoundLink[], keyOf: (link: FoundLink) => string): FoundLink[] {
  const seen = new Set<string>();
  return links.filter((link) => !seen.has(keyOf(link)) && seen.add(keyOf(link)));
}

/** Finds links that were cut off before `#state=`. These are places where another link's base address appears alone. */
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

/**
 * Reads the link's payload that starts at `from`. A link may be wrapped over several lines, so pieces are joined until
 * the checksum passes. If it never passes, the pieces joined so far are returned.
 */
function packedAt(text: string, from: number): string {
  // Stop at "http", because the next link may follow without any separator.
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
