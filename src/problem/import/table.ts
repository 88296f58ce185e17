import Papa from "papaparse";
import { range } from "../../math/linalg/vector.ts";
import { InputError, quoted } from "../input-error.ts";
import { parseNumber } from "../number-text.ts";
import { isOrdinary } from "./tensor.ts";

export interface Table {
  /** In lower case, one per column, if there is a header. */
  readonly names?: readonly string[];
  readonly width: number;
  readonly data: Float64Array;
  readonly notes: readonly string[];
}

interface Line {
  readonly number: number;
  readonly text: string;
}

const DELIMITERS = ["\t", ";", ",", "|", " "];
const SAMPLE_LINES = 30;
const MAX_COLUMNS = 256;
const MISSING = /^[+-]?(nan|inf|infinity|na|n\/a|null|none|#.*)?$/i;

const isNumber = (cell: string): boolean => parseNumber(cell) !== null;
const isComment = ({ text }: Line): boolean => /^\s*(#(?![A-Z/0]+[!?]?[,;\t])|%|\/\/)/.test(text);

function cellsOf(text: string, delimiter: string): string[] {
  const raw =
    delimiter === " "
      ? text.trim().split(/\s+/)
      : text.includes('"')
        ? (Papa.parse<string[]>(text, { delimiter }).data[0] ?? [])
        : text.split(delimiter);
  const cells = raw.map((cell) =>
    cell
      .trim()
      .replace(/^["'](.*)["']$/, "$1")
      .trim(),
  );
  while (cells.at(-1) === "") cells.pop();
  return cells;
}

/** Lines one at a time, so that a large table is never held twice. Blank ones, and rows of empty cells, are left out. */
function* linesOf(text: string): Generator<Line> {
  let number = 0;
  for (const [, line] of text.matchAll(/([^\r\n]*)(?:\r\r?\n|[\r\n]|$)/g)) {
    number++;
    if (/[^\s,;|"\0\cZ]/.test(line)) yield { number, text: line };
  }
}

/** The first delimiter that cuts the most rows wholly into numbers, with more than one column if any does. */
function delimiterOf(sample: readonly Line[]): string {
  const rowsBy = (delimiter: string): string[][] => sample.map(({ text }) => cellsOf(text, delimiter));
  const scores = DELIMITERS.map(
    (delimiter) =>
      rowsBy(delimiter).filter(
        (cells) => cells.length > 1 && cells.every((cell) => !/\d[\s;|]+[-−\d]/.test(cell)) && cells.some(isNumber),
      ).length,
  );
  const present = DELIMITERS.find((delimiter) => sample.some(({ text }) => text.trim().endsWith(delimiter)));
  const best = Math.max(...scores) > 0 ? DELIMITERS[scores.indexOf(Math.max(...scores))] : (present ?? DELIMITERS[0]);
  const [first, ...rest] = rowsBy(",");
  // A lone name above rows like "1,5" is one column with decimal commas.
  const lone =
    best === "," &&
    first.length === 1 &&
    !/\s|^[\d.+-]/.test(first[0]) &&
    rest.every((cells) => cells.length <= 2 && cells.every((cell) => /^-?\d+$/.test(cell)));
  return lone ? ";" : best;
}

/** pandas names its columns 0, 1, … when it is given no names. */
function isCountingHeader(cells: readonly string[], next: readonly string[] = []): boolean {
  const names = cells[0] === "" ? cells.slice(1) : cells;
  return (
    names.every((name, i) => name === String(i)) &&
    (names !== cells || (next.length > 0 && next.every((cell) => /[.,e]/.test(cell))))
  );
}

interface Layout {
  readonly delimiter: string;
  readonly firstLine: number;
  readonly width: number;
  readonly kept: readonly number[];
  readonly names?: readonly string[];
  readonly notes: readonly string[];
}

function layoutOf(head: readonly Line[]): Layout {
  const sample = head.filter((line) => !isComment(line));
  const delimiter = sample.length > 0 ? delimiterOf(sample) : ",";
  const rows = sample.map(({ text }) => cellsOf(text, delimiter));
  const lastWords = rows.findLastIndex(
    (cells, i) =>
      !cells.some(isNumber) &&
      !cells.every((cell) => MISSING.test(cell)) &&
      !rows.slice(0, i).some((earlier) => earlier.length === cells.length && earlier.every(isNumber)),
  );
  let first = lastWords + 1;
  if (rows[first] && isCountingHeader(rows[first], rows[first + 1])) first++;
  const body = rows.slice(first);
  if (body.length === 0)
    throw new InputError([], "is neither JSON, a NumPy file nor a table of numbers", "Check that it is the right file");

  const width = body.map(({ length }) => length).sort((a, b) => a - b)[Math.floor(body.length / 2)];
  if (width > MAX_COLUMNS) throw new InputError([], `has ${width} columns`, "Write one point per row, not per column");
  // numpy.savetxt writes its header as a comment, and R leaves out the name of the row labels.
  const comment = head.findLast((line) => isComment(line) && line.number < sample[first].number);
  const commented = comment ? cellsOf(comment.text.replace(/^\s*\W+/, ""), delimiter) : [];
  const above =
    first > 0 ? rows[first - 1] : commented.every((name) => /^(t|particle|[xyzus]\d*)$/i.test(name)) ? commented : [];
  if (first > 0 && above.length > width && above.every((name) => /^[xyz]\d*$/i.test(name))) {
    throw new InputError(
      [`Column ${width + 1}`],
      `is named ${quoted(above[width])} but is empty`,
      "Fill it in, or remove it",
    );
  }
  const labelled =
    above.length === width - 1 &&
    body.every(([label], i) => !isNumber(label) || Number(label) - i === Number(body[0][0])) &&
    width > 2;
  const names = above.length === width ? above : labelled ? ["", ...above] : undefined;

  const isIndex = (j: number): boolean => j === 0 && /^(|unnamed: 0|index|id)$/i.test(names?.[0] ?? "x");
  const isText = (j: number): boolean =>
    body.every((cells) => !isNumber(cells[j] ?? "")) && body.some((cells) => !MISSING.test(cells[j] ?? ""));
  const isBlank = (j: number): boolean => !names?.[j] && body.every((cells) => !cells[j]);
  const kept = range(width).filter((j) => !isIndex(j) && !isText(j) && !isBlank(j));
  const titles = names && first > 0 ? first - 1 : first;
  const notes = [
    ...(titles > 0 ? [`Skipped ${titles === 1 ? "a title line" : `${titles} title lines`}.`] : []),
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

/** CSV, TSV or columns apart by spaces, as spreadsheets, pandas and NumPy write them. */
export function readTable(text: string): Table {
  const head: Line[] = [];
  let [plain, lines] = [0, 0];
  for (const line of linesOf(text)) {
    lines++;
    if (plain < SAMPLE_LINES && head.push(line) && !isComment(line)) plain++;
  }
  const { delimiter, firstLine, width, kept, names, notes } = layoutOf(head);
  if (kept.length === 0) throw new InputError([], "has no column of numbers", "Check that it is the right file");

  const data = new Float64Array(Math.min(lines * kept.length, text.length));
  const marks = new Set<string>();
  let count = 0;
  for (const line of linesOf(text)) {
    if (line.number < firstLine || isComment(line)) continue;
    const cells = cellsOf(line.text.replace(/\s+#\s.*/, ""), delimiter);
    if (cells.length > width)
      throw new InputError(
        [`Line ${line.number}`],
        `has ${cells.length} values where the others have ${width}`,
        "Give every point the same dimension",
      );
    for (const j of kept) {
      const [cell = "", place] = [cells[j], [`Line ${line.number}, column ${j + 1}`]];
      const value = parseNumber(cell);
      if (value === null || !isOrdinary(value))
        throw new InputError(
          place,
          `is ${cell ? quoted(cell) : "empty"}`,
          "Write a finite number there, or remove the row",
        );
      if (marks.add(cell.includes(",") ? "," : cell.includes(".") ? "." : "").has(",") && marks.has(".")) {
        throw new InputError(
          place,
          `is ${quoted(cell)}, but the table uses both decimal commas and points`,
          "Use one kind, with no thousands separators",
        );
      }
      data[count++] = value;
    }
  }
  return {
    names,
    width: kept.length,
    data: data.subarray(0, count),
    notes: [...notes, ...(marks.has(",") ? ["Read commas as decimal marks."] : [])],
  };
}
