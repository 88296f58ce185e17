import Papa from "papaparse";
import { parseNumber } from "../../../problem/number-text.ts";

export interface Line {
  readonly number: number;
  readonly text: string;
  readonly isComment: boolean;
}

const DELIMITERS = ["\t", ";", ",", "|", " "];
/**
 * Matches a comment line. A line that begins with a spreadsheet's error, such as #DIV/0!, is a row and not a comment.
 */
const COMMENT = /^\s*(#(?![A-Z/0]+[!?]?[,;\t]|(N\/A|[A-Z/0]+[!?])\s*$)|%|\/\/)/;
const CLOSING_COMMENT = /(?<=\d)\s+# [^"]*$/;

export const isNumber = (cell: string): boolean => parseNumber(cell) !== null;

/** Blank lines, and rows of empty cells, are left out. */
export function* linesOf(text: string): Generator<Line> {
  let number = 0;
  for (const [, line] of text.matchAll(/([^\r\n]*)(?:\r\r?\n|[\r\n]|$)/g)) {
    number++;
    if (/[^\s,;|"\0\cZ]/.test(line))
      yield { number, text: line.replace(CLOSING_COMMENT, ""), isComment: COMMENT.test(line) };
  }
}

export interface Row {
  /** Of the line on which it begins. */
  readonly number: number;
  readonly cells: readonly string[];
  /** How many cells it had before the empty ones at its end were cut off. */
  readonly length: number;
  readonly hasOpenQuote: boolean;
}

/** Cuts lines into rows of cells. A cell in quotes may hold the delimiter, and may go on over several lines. */
export function forEachRow(lines: readonly Line[], delimiter: string, take: (row: Row) => void): void {
  const texts = lines.map(({ text }) => (delimiter === " " ? text.trim().replace(/\s+/g, " ") : text));
  let at = 0;
  Papa.parse<string[]>(texts.join("\n"), {
    delimiter,
    newline: "\n",
    step({ data, errors }) {
      const { number } = lines[Math.min(at++, lines.length - 1)];
      const cells = data.map((cell) => {
        if (cell.includes("\n")) at += cell.split("\n").length - 1;
        return cell
          .trim()
          .replace(/^["'](.*)["']$/, "$1")
          .trim();
      });
      while (cells.at(-1) === "") cells.pop();
      take({ number, cells, length: data.length, hasOpenQuote: errors.length > 0 });
    },
  });
}

export function rowsOfLines(lines: readonly Line[], delimiter: string): Row[] {
  const rows: Row[] = [];
  forEachRow(lines, delimiter, (row) => rows.push(row));
  return rows;
}

export const cellsOf = (text: string, delimiter: string): readonly string[] =>
  rowsOfLines([{ number: 1, text, isComment: false }], delimiter)[0]?.cells ?? [];

/** The first delimiter that cuts the most rows wholly into numbers, with more than one column if any does. */
export function delimiterOf(sample: readonly Line[]): string {
  const rowsBy = (delimiter: string): (readonly string[])[] => sample.map(({ text }) => cellsOf(text, delimiter));
  const scores = DELIMITERS.map(
    (delimiter) =>
      rowsBy(delimiter).filter(
        (cells) => cells.length > 1 && cells.every((cell) => !/\d[\s;|]+[-−\d]/.test(cell)) && cells.some(isNumber),
      ).length,
  );
  const present = DELIMITERS.find((delimiter) => sample.some(({ text }) => text.trim().endsWith(delimiter)));
  const best = Math.max(...scores) > 0 ? DELIMITERS[scores.indexOf(Math.max(...scores))] : (present ?? DELIMITERS[0]);
  return best === "," && isOneDecimalColumn(rowsBy(",")) ? ";" : best;
}

/** Whether rows like "1,5" could be two whole numbers each, or one with a decimal comma, with no header to tell. */
export function readsTwoWays(rows: readonly (readonly string[])[]): boolean {
  const first = rows.findIndex((cells) => cells.every(isNumber));
  const isWholePair = (cells: readonly string[]): boolean => /^-?(0|[1-9]\d*)(,\d+)?$/.test(cells.join());
  return first >= 0 && rows[first - 1]?.length !== 2 && rows.slice(first).every(isWholePair);
}

/** Whether rows like "1,5" are decimals. They are under a one-word header, or if a row is like "-0,5" or "1,05". */
function isOneDecimalColumn(rows: readonly (readonly string[])[]): boolean {
  const named = rows[0].length === 1 && !/\s|^[\d.+-]/.test(rows[0][0]);
  return readsTwoWays(rows) && (named || rows.some((cells) => /^-0,|^-?\d+,0\d/.test(cells.join())));
}
