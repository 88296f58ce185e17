import { range } from "../../math/linalg/vector.ts";
import { InputError, quoted } from "../../problem/input-error.ts";
import { cellsOf, delimiterOf, isNumber, readsTwoWays, type Line } from "./table-text.ts";

export interface Layout {
  readonly delimiter: string;
  /** The number of the line that holds the first point. */
  readonly firstLine: number;
  readonly width: number;
  /** The columns that are read. */
  readonly kept: readonly number[];
  /** The names of the kept columns, in lower case. */
  readonly names?: readonly string[];
  readonly notes: readonly string[];
}

type Cells = readonly string[];

const MAX_COLUMNS = 256;
const TWO_WAYS =
  "Read each row as two whole numbers. If it is one with a decimal comma, make x the only line above the rows.";
const MISSING = /^[+-]?(nan|inf|infinity|na|n\/a|null|none|#.*)?$/i;

/** The names that `slicesOfTable` gives a meaning to. */
const isKnownName = (name: string): boolean => /^(t|time|particle|[xyzus](_?\d+)?)$/i.test(name);
const isWords = (cells: Cells): boolean => !cells.some(isNumber) && !cells.every((cell) => MISSING.test(cell));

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
  return rows[length] && isCountingHeader(rows[length], rows[length + 1]) ? length + 1 : length;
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
  // R leaves out the name of the row labels.
  const labelled = body.every(([label], i) => !isNumber(label) || Number(label) - i === Number(body[0][0]));
  return above.length === width - 1 && width > 2 && labelled ? ["", ...above] : undefined;
}

/** Works out from a table's first lines where its points begin, and which columns hold them. */
export function layoutOf(head: readonly Line[]): Layout {
  const sample = head.filter(({ isComment }) => !isComment);
  const delimiter = sample.length > 0 ? delimiterOf(sample) : ",";
  const rows = sample.map(({ text }) => cellsOf(text, delimiter));
  const first = headingLength(rows);
  const body = rows.slice(first);
  if (body.length === 0) refuseWithoutPoints(head);

  const width = body.map(({ length }) => length).sort((a, b) => a - b)[Math.floor(body.length / 2)];
  if (width > MAX_COLUMNS) throw new InputError([], `has ${width} columns`, "Write one point per row, not per column");
  // numpy.savetxt writes its header as a comment.
  const comment = head.findLast(({ isComment, number }) => isComment && number < sample[first].number);
  const commented = comment ? cellsOf(comment.text.replace(/^\W+/, ""), delimiter) : [];
  const above = first > 0 ? rows[first - 1] : commented.every(isKnownName) ? commented : [];
  if (first > 0 && above.length > width && above.every(isKnownName)) {
    throw new InputError(
      [`Column ${width + 1}`],
      `is named ${quoted(above[width])} but is empty`,
      "Fill it in, or remove it",
    );
  }
  const names = namesFrom(above, body, width);

  // Each time that pandas reads and writes a table, the old index stays as one more "Unnamed" column.
  const isIndex = (j: number): boolean =>
    names !== undefined && (/^unnamed: 0(\.\d+)*$/i.test(names[j]) || (j === 0 && /^(|index|id)$/i.test(names[j])));
  const isText = (j: number): boolean =>
    body.every((cells) => !isNumber(cells[j] ?? "")) && body.some((cells) => !MISSING.test(cells[j] ?? ""));
  const isBlank = (j: number): boolean => !names?.[j] && body.every((cells) => !cells[j]);
  const kept = range(width).filter((j) => !isIndex(j) && !isText(j) && !isBlank(j));
  if (kept.length === 0) throw new InputError([], "has no column of numbers", "Check that it is the right file");

  const titles = names && first > 0 ? first - 1 : first;
  const notes = [
    ...(titles > 0 ? [`Skipped ${titles === 1 ? "a title line" : `${titles} title lines`}.`] : []),
    ...(delimiter === "," && width === 2 && readsTwoWays(rows) ? [TWO_WAYS] : []),
    ...(names?.some(isNumber) ? [`Took line ${sample[first - 1].number} for pandas' default header.`] : []),
    ...range(width)
      .filter((j) => !kept.includes(j))
      .map((j) => `Left out column ${j + 1}, which ${isIndex(j) ? "is an index" : "has no numbers"}.`),
  ];
  return {
    delimiter,
    firstLine: sample[first].number,
    width,
    kept,
    names: names && kept.map((j) => names[j].toLowerCase()),
    notes,
  };
}
