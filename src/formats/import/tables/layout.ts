/** Works out from a table's first lines where its points begin, and what its columns are called. */

import { InputError, quoted } from "../../../problem/input-error.ts";
import { isMissing } from "../../../problem/number-text.ts";
import { cellsOf, delimiterOf, isNumber, readsTwoWays, rowsOfLines, type Line, type Row } from "./lines.ts";
import { isCoordinateName, isKnownName } from "./names.ts";

export interface Layout {
  readonly delimiter: string;
  /** The number of the line that holds the first point. */
  readonly firstLine: number;
  readonly width: number;
  /** One per column, if there is a header. */
  readonly names?: readonly string[];
  readonly notes: readonly string[];
}

type Cells = readonly string[];

const TWO_WAYS =
  "Read each row as two whole numbers. If it is one with a decimal comma, make x the only line above the rows.";
const UNIT = /^([([].*[)\]]|-|%|[kcmµun]?[mgls]|°.|h|min|)$/;

const isWords = (cells: Cells): boolean => !cells.some(isNumber) && !cells.every(isMissing);

/** pandas names its columns 0, 1, … when it is given no names. */
function isCountingHeader(cells: Cells, next: Cells = []): boolean {
  const names = cells[0] === "" ? cells.slice(1) : cells;
  return (
    names.every((name, i) => name === String(i)) &&
    (names !== cells || (next.length > 0 && next.every((cell) => /[.,e]/.test(cell))))
  );
}

/** The first row whose numbers stand where most rows have theirs. A title may hold a number too, but seldom as many. */
function firstTypicalRow(rows: readonly Cells[]): number {
  const patterns = rows.map((cells) => cells.map(isNumber).join());
  const votes = rows.map(
    (cells, i) => patterns.filter((pattern) => pattern === patterns[i]).length * cells.filter(isNumber).length,
  );
  return Math.max(0, ...votes) > 0 ? votes.indexOf(Math.max(...votes)) : rows.length;
}

/** How many rows of titles and names stand above the points. Words among the points are a fault, never a title. */
function headingLength(rows: readonly Cells[]): number {
  const length = rows.slice(0, firstTypicalRow(rows)).findLastIndex(isWords) + 1;
  const isNamed = length > 0 && rows[length - 1].length === rows[length]?.length && rows[length].length > 1;
  return rows[length] && !isNamed && isCountingHeader(rows[length], rows[length + 1]) ? length + 1 : length;
}

function refuseWithoutPoints(head: readonly Line[]): never {
  const last = head.at(-1)?.text ?? "";
  const words = last.match(/\w+/g) ?? [];
  // A longer text with a comma in it, such as a web page, is not a table at all.
  const delimited = head.length <= 3 && /[\w"][,;\t][\w"]/.test(last);
  if (delimited || (words.length > 0 && words.every(isKnownName))) {
    throw new InputError(
      [],
      `has the header ${quoted(last.trim())} but no rows of numbers`,
      "Add one point per row below it",
    );
  }
  throw new InputError([], "is neither JSON, a NumPy file nor a table of numbers", "Check that it is the right file");
}

/** One name per column, or undefined if the row above the points is only a title. */
function namesFrom(above: Cells, body: readonly Cells[], width: number): Cells | undefined {
  if (above.length === width) return above;
  // R leaves out the name of the row labels, which are words or rising whole numbers.
  const labelled = body.every(
    ([label], i) => !isNumber(label) || (/^\d+$/.test(label) && !(Number(label) <= Number(body[i - 1]?.[0]))),
  );
  if (above.length === width - 1 && width > 2 && labelled) return ["", ...above];
  // A sheet's last columns may hold remarks that have no name.
  const hasRemarks =
    above.length > 1 && above.length < width && body.every((cells) => !cells.slice(above.length).some(isNumber));
  return hasRemarks ? Array.from({ length: width }, (_, j) => above[j] ?? "") : undefined;
}

/** numpy.savetxt writes its header as a comment. One that is split at spaces could as well be a sentence. */
function namesInComment(head: readonly Line[], firstLine: number, delimiter: string): Cells {
  const comment = head.findLast(({ isComment, number }) => isComment && number < firstLine);
  const cells = comment ? cellsOf(comment.text.replace(/^\W+/, ""), delimiter) : [];
  const isHeader =
    (delimiter !== " " && cells.length > 1) ||
    cells.some((cell) => isCoordinateName(cell) || /^[a-z_]+\d+$/i.test(cell));
  return (isHeader || cells.every(isKnownName)) && !cells.some(isNumber) ? cells : [];
}

/** The last columns may be empty in most rows, as one of remarks is. The header then tells the width. */
function widthOf(above: Cells, body: readonly Row[]): number {
  const filled = body.map(({ cells }) => cells.length).sort((a, b) => a - b)[Math.floor(body.length / 2)];
  const isHeader = above.every(isKnownName) || body.some(({ length }) => length >= above.length);
  return isHeader ? Math.max(filled, above.length) : filled;
}

/** `given` is the delimiter, if it is known. */
export function layoutOf(head: readonly Line[], given?: string): Layout {
  const sample = head.filter(({ isComment }) => !isComment);
  const delimiter = given ?? (sample.length > 0 ? delimiterOf(sample) : ",");
  const rows = rowsOfLines(sample, delimiter);
  const cells = rows.map((row) => row.cells);
  const first = headingLength(cells);
  if (first === rows.length) refuseWithoutPoints(head);

  const firstLine = rows[first].number;
  const hasUnits = first > 1 && cells[first - 2].length > 1 && cells[first - 1].every((cell) => UNIT.test(cell));
  const header = first - (hasUnits ? 2 : 1);
  const above = header >= 0 ? cells[header] : namesInComment(head, firstLine, delimiter);
  const width = widthOf(header >= 0 ? above : [], rows.slice(first));
  const names = namesFrom(above, cells.slice(first), width);

  const titles = names ? Math.max(header, 0) : first;
  const notes = [
    ...(titles > 0 ? [`Skipped ${titles === 1 ? "a title line" : `${titles} title lines`}.`] : []),
    ...(names && hasUnits ? [`Took line ${rows[first - 1].number} for the units.`] : []),
    ...(delimiter === "," && width === 2 && readsTwoWays(cells) ? [TWO_WAYS] : []),
    ...(names?.some(isNumber) ? [`Took line ${rows[header].number} for pandas' default header.`] : []),
  ];
  return { delimiter, firstLine, width, names, notes };
}
