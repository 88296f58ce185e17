/** Finds where the points of a table begin and end among its rows, and what its columns are called. */

import { range } from "../../../math/linalg/vector.ts";
import { InputError, quoted } from "../../../problem/input-error.ts";
import { isMissing } from "../../../problem/number-text.ts";
import { Notes } from "../../../problem/schema/notes.ts";
import { delimiterOf, linesOf, hasAmbiguousCommas, rowsOfLines, SAMPLE_LINES, type Line, type Row } from "./cells.ts";
import { isCoordinateName, isKnownName } from "./names.ts";
import { isNumber } from "./numbers.ts";
import { summaryRows } from "./summaries.ts";
import { MAX_COLUMNS, type Cells } from "./table.ts";

type Texts = readonly string[];

const AMBIGUOUS_COMMA_NOTE =
  "Each row was read as two whole numbers. If each row is one number with a decimal comma, put a single header line, such as x, above the rows.";
const UNIT = /^([([].*[)\]]|-|%|[kcmµun]?[mgls]|°.|h|min|)$/;

const isWords = (cells: Texts): boolean => !cells.some(isNumber) && !cells.every(isMissing);

/** Whether the row is pandas' default header, which names the columns 0, 1, 2, …. */
function isCountingHeader(cells: Texts, next: Texts = []): boolean {
  const names = cells[0] === "" ? cells.slice(1) : cells;
  return (
    names.every((name, i) => name === String(i)) &&
    (names !== cells || (next.length > 0 && next.every((cell) => /[.,e]/.test(cell))))
  );
}

/**
 * Finds the first typical data row: one that has numbers in the same columns as most rows. Rows with more numbers count
 * for more, because a title may contain a number but seldom many.
 */
function firstTypicalRow(rows: readonly Texts[]): number {
  const patterns = rows.map((cells) => cells.map(isNumber).join());
  const votes = rows.map(
    (cells, i) => patterns.filter((pattern) => pattern === patterns[i]).length * cells.filter(isNumber).length,
  );
  return Math.max(0, ...votes) > 0 ? votes.indexOf(Math.max(...votes)) : rows.length;
}

/** Counts the title and header rows above the data. A row of text further down is never treated as a title. */
function headingLength(rows: readonly Texts[]): number {
  const typical = firstTypicalRow(rows);
  // A title such as "Run 3, 2024" contains numbers, but it starts with text and has a different number of cells.
  const isTitle = (cells: Texts): boolean =>
    cells.length !== rows[typical]?.length && isWords(cells.slice(0, 1)) && isNumber(rows[typical]?.[0] ?? "");
  const length = rows.slice(0, typical).findLastIndex((cells) => isWords(cells) || isTitle(cells)) + 1;
  const isNamed = length > 0 && rows[length - 1].length === rows[length]?.length && rows[length].length > 1;
  return rows[length] && !isNamed && isCountingHeader(rows[length], rows[length + 1]) ? length + 1 : length;
}

function refuseWithoutPoints(rows: readonly Texts[], delimiter: string): never {
  const last = rows.at(-1) ?? [];
  const measure = last.find((cell) => /^-?[\d.,]+ ?[\p{L}°/]+$/u.test(cell));
  if (measure && rows.length > 3)
    throw new InputError(
      [],
      `has units in its cells, as in ${quoted(measure)}`,
      "Move the units to the names of the columns",
    );
  // Report a header without rows only for short text. Longer text with commas, such as a letter, is not a table.
  if (
    last.length > 0 &&
    (last.every(isKnownName) || (rows.length <= 3 && delimiter !== " " && last.every((cell) => /^\w/.test(cell))))
  )
    throw new InputError(
      [],
      `has the header ${quoted(last.join(delimiter))} but no rows of numbers`,
      "Add one point per row below it",
    );
  throw new InputError([], "is neither JSON, a NumPy file nor a table of numbers", "Check that it is the right file");
}

/** One name per column, or undefined if the row above the points is only a title. */
function namesFrom(above: Texts, body: readonly Texts[], width: number): Texts | undefined {
  if (above.length === width) return above;
  // R writes no header for its first column, the row labels. Those labels are text or increasing integers.
  const labelled = body.every(
    ([label], i) => !isNumber(label) || (/^\d+$/.test(label) && !(Number(label) <= Number(body[i - 1]?.[0]))),
  );
  if (above.length === width - 1 && width > 2 && labelled) return ["", ...above];
  // A sheet's last columns may hold remarks that have no name.
  const hasRemarks =
    above.length > 1 && above.length < width && body.every((cells) => !cells.slice(above.length).some(isNumber));
  return hasRemarks ? Array.from({ length: width }, (_, j) => above[j] ?? "") : undefined;
}

/**
 * Reads column names from a comment, which is where numpy.savetxt writes its header. A space-separated comment could be
 * an ordinary sentence, so it is accepted only if its words look like column names.
 */
function namesInComment(comment: Line | undefined, delimiter: string): Texts {
  const [{ cells = [] } = {}] = comment
    ? rowsOfLines([{ ...comment, text: comment.text.replace(/^\W+/, "") }], delimiter)
    : [];
  const isHeader =
    (delimiter !== " " && cells.length > 1) ||
    cells.some((cell) => isCoordinateName(cell) || /^[a-z_]+\d+$/i.test(cell));
  return (isHeader || cells.every(isKnownName)) && !cells.some(isNumber) ? cells : [];
}

/**
 * The number of columns, which is the median row length. The header's length is used if it is greater, because the last
 * columns (such as remarks) may be empty in most rows.
 */
function widthOf(above: Texts, body: readonly Row[]): number {
  const filled = body.map(({ cells }) => cells.length).sort((a, b) => a - b)[Math.floor(body.length / 2)];
  const isHeader = above.every(isKnownName) || body.some(({ length }) => length >= above.length);
  return isHeader ? Math.max(filled, above.length) : filled;
}

/** Reads delimited text, such as CSV, into columns. `given` is the delimiter, which is detected if it is omitted. */
export function readDelimited(text: string, notes: Notes, given?: string): Cells {
  const { lines, comments } = linesOf(text);
  const sample = lines.filter((line) => /[^\s,;|"]/.test(line.text)).slice(0, SAMPLE_LINES);
  const delimiter = given ?? delimiterOf(sample);
  const head = rowsOfLines(sample, delimiter);
  const texts = head.map((row) => row.cells);
  const first = headingLength(texts);
  if (first === head.length)
    refuseWithoutPoints([namesInComment(comments.at(-1), delimiter), ...texts].slice(-Math.max(first, 1)), delimiter);

  const hasUnits = first > 1 && texts[first - 2].length > 1 && texts[first - 1].every((cell) => UNIT.test(cell));
  const header = first - (hasUnits ? 2 : 1);
  const above =
    texts[header] ??
    namesInComment(
      comments.findLast(({ number }) => number < head[first].number),
      delimiter,
    );
  const width = widthOf(header >= 0 ? above : [], head.slice(first));
  const names = namesFrom(above, texts.slice(first), width);
  if (
    !names &&
    delimiter === "," &&
    above.length > 1 &&
    width === 2 * above.length &&
    texts[first].every((cell) => /^-?\d+$/.test(cell))
  )
    throw new InputError(
      [],
      `has ${above.length} names above ${width} columns`,
      "If its decimal mark is a comma, save it with semicolons between the columns",
    );
  if (width > MAX_COLUMNS) throw new InputError([], `has ${width} columns`, "Write one point per row, not per column");
  const titles = names ? Math.max(header, 0) : first;
  if (titles > 0) notes.say(`${titles === 1 ? "A title line was" : `${titles} title lines were`} skipped.`);
  if (names && hasUnits) notes.say(`Line ${head[first - 1].number} was read as the columns' units.`);
  if (delimiter === "," && width === 2 && hasAmbiguousCommas(texts)) notes.say(AMBIGUOUS_COMMA_NOTE);
  if (names?.some(isNumber))
    notes.say(`Line ${head[header].number} was read as pandas' default header (0, 1, …), and not as a point.`);

  const body = rowsOfLines(
    lines.filter(({ number }) => number > (head[first - 1]?.number ?? 0)),
    delimiter,
  );
  const summaries = summaryRows(body);
  for (const { number, cells } of summaries)
    if (cells.length > 0) notes.add("These lines were skipped as summaries or remarks", [`Line ${number}`]);
  const rows = body.filter((row) => !summaries.has(row) && isPoint(row, width, names, notes));
  return range(width).map((j) => ({
    // A first column without a name, under a header, holds the names of the rows.
    name: j === 0 && names?.[0] === "" ? "row names" : (names?.[j] ?? ""),
    cells: rows.map(({ cells }) => cells[j]),
    placeOf: (row) => [`Line ${rows[row].number}, column ${j + 1}`],
  }));
}

function isPoint({ number, cells, hasOpenQuote }: Row, width: number, names: Texts | undefined, notes: Notes): boolean {
  const place = [`Line ${number}`];
  if (hasOpenQuote) throw new InputError(place, "has a quotation mark that is not closed", "Close it, or remove it");
  if (cells.slice(width).some(isNumber))
    throw new InputError(
      place,
      `has ${cells.length} values where the others have ${width}`,
      "Give every point the same dimension",
    );
  // A file made by concatenating several tables repeats the header line.
  const isHeader = names?.every((name, j) => name === cells[j] && !isNumber(name));
  if (!isHeader && names?.every((name) => !isNumber(name) && cells.includes(name)))
    throw new InputError(
      place,
      "repeats the header with the columns in another order",
      "Give all the rows the same order of columns",
    );
  if (!isHeader && cells.length > width) notes.add("Text after the last column was ignored on these lines", place);
  return !isHeader;
}
