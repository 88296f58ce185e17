/** Splits text into rows of cells: CSV, TSV or columns separated by spaces, as spreadsheets, pandas, R and NumPy write them. */

import Papa from "papaparse";
import { isNumber } from "./numbers.ts";

export interface Line {
  readonly number: number;
  readonly text: string;
}

export interface Row {
  /** The number of the line on which the row begins. */
  readonly number: number;
  /** The row's cells, without trailing empty cells. `length` does include those empty cells. */
  readonly cells: readonly string[];
  readonly length: number;
  readonly hasOpenQuote: boolean;
}

/**
 * Matches a comment line. A line that starts with a spreadsheet error, such as #DIV/0!, is a row and does not match.
 */
const COMMENT = /^\s*(#(?![A-Z/0]+[!?]?[,;\t]|(N\/A|[A-Z/0]+[!?])\s*$)|%|\/\/)/;
const CLOSING_COMMENT = /(?<=\d)\s+# [^"]*$/;
const QUOTED = /^["']\s*(.*?)\s*["']$/;
export const SAMPLE_LINES = 60;

/** Blank lines are left out. A row of empty cells is kept, because that is how pandas writes a point that is NaN. */
export function linesOf(text: string): { lines: Line[]; comments: Line[] } {
  const all = text
    .split(/\r\r?\n|[\r\n]/)
    .map((line, n) => ({ number: n + 1, text: line.includes("#") ? line.replace(CLOSING_COMMENT, "") : line }));
  const lines = all.filter(({ text }) => /\t|[^\s\0\cZ]/.test(text) && !COMMENT.test(text));
  return { lines, comments: all.slice(0, 100 * SAMPLE_LINES).filter(({ text }) => COMMENT.test(text)) };
}

/** A cell in quotes may hold the delimiter, and may go on over several lines. */
export function rowsOfLines(lines: readonly Line[], delimiter: string): Row[] {
  const texts = lines.map(({ text }) => (delimiter === " " ? text.trim().replace(/\s+/g, " ") : text));
  const rows: Row[] = [];
  let at = 0;
  const step = ({ data, errors }: Papa.ParseStepResult<string[]>): void => {
    const { number } = lines[Math.min(at++, lines.length - 1)];
    for (const cell of data) if (cell.includes("\n")) at += cell.split("\n").length - 1;
    const cells = data.map((cell) => cell.trim().replace(QUOTED, "$1"));
    while (cells.at(-1) === "") cells.pop();
    rows.push({ number, cells, length: data.length, hasOpenQuote: errors.length > 0 });
  };
  Papa.parse<string[]>(texts.join("\n"), { delimiter, newline: "\n", step });
  return rows;
}

/** The delimiter that gives the most rows the same number of cells. Spaces separate cells only if nothing else does. */
export function delimiterOf(sample: readonly Line[]): string {
  const splits = ["\t", ";", ",", "|"].map((delimiter) => {
    const rows = rowsOfLines(sample, delimiter).filter(({ length }) => length > 1);
    const alike = rows.map((row) => rows.filter(({ length }) => length === row.length));
    const agreeing = alike.sort((a, b) => b.length - a.length).at(0) ?? [];
    const cells = agreeing.flatMap((row) => row.cells);
    // The fraction of cells that are numbers is below 1, so it only breaks ties, as between "," and ";" in 1,5;2,5.
    return {
      delimiter,
      cells,
      count: agreeing.length,
      score: agreeing.length + cells.filter(isNumber).length / (cells.length + 1),
    };
  });
  const { delimiter, cells, count } = splits.reduce((best, split) => (split.score > best.score ? split : best));
  // Splitting "1,5 2,5" at commas gives a consistent three cells, but the middle cell "5 2" holds two numbers. In that
  // case the real delimiter is the space.
  const leavesPairs = cells.filter((cell) => !isNumber(cell) && cell.split(/\s+/).every(isNumber)).length > count / 2;
  if (leavesPairs || count === 0 || 2 * count < sample.filter(({ text }) => /\d/.test(text)).length) return " ";
  const rows = rowsOfLines(sample, ",").map((row) => row.cells);
  const isNamed = rows[0].length === 1 && !/\s|^[\d.+-]/.test(rows[0][0]);
  const isDecimal = hasAmbiguousCommas(rows) && (isNamed || rows.some((row) => /^-0,|^-?\d+,0\d/.test(row.join())));
  return delimiter === "," && isDecimal ? ";" : delimiter;
}

/** Whether rows like "1,5" are ambiguous: each could be two integers or one decimal, and no header shows which. */
export function hasAmbiguousCommas(rows: readonly (readonly string[])[]): boolean {
  const first = rows.findIndex((cells) => cells.every(isNumber));
  const isWholePair = (cells: readonly string[]): boolean => /^-?(0|[1-9]\d*)(,\d+)?$/.test(cells.join());
  return first >= 0 && rows[first - 1]?.length !== 2 && rows.slice(first).every(isWholePair);
}
