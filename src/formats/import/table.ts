import { brief, InputError, quoted } from "../../problem/input-error.ts";
import { LIMITS } from "../../problem/limits.ts";
import { parseNumber } from "../../problem/number-text.ts";
import { layoutOf } from "./table-layout.ts";
import { cellsOf, linesOf, type Line } from "./table-text.ts";
import { isOrdinary } from "./tensor.ts";

export interface Table {
  /** In lower case, one per column, if there is a header. */
  readonly names?: readonly string[];
  readonly width: number;
  readonly data: Float64Array;
  readonly notes: readonly string[];
}

const SAMPLE_LINES = 30;

/** CSV, TSV or columns apart by spaces, as spreadsheets, pandas and NumPy write them. */
export function readTable(text: string): Table {
  const head: Line[] = [];
  let [plain, lines] = [0, 0];
  for (const line of linesOf(text)) {
    lines++;
    if (plain < SAMPLE_LINES && head.push(line) && !line.isComment) plain++;
  }
  const { delimiter, firstLine, width, kept, names, notes } = layoutOf(head);

  const data = new Float64Array(Math.min(lines * kept.length, text.length));
  const marks = new Set<string>();
  let count = 0;
  for (const line of linesOf(text)) {
    if (line.number < firstLine || line.isComment) continue;
    const cells = cellsOf(line.text, delimiter);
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
          `Write a ${value === null ? "finite number" : `number of at most ${brief(LIMITS.magnitude)}`} there, or remove the row`,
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
