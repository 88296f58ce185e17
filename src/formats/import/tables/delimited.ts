import { InputError } from "../../../problem/input-error.ts";
import type { Notes } from "../../../problem/schema/notes.ts";
import { layoutOf } from "./layout.ts";
import { forEachRow, isNumber, linesOf } from "./lines.ts";
import { ColumnBuilder, MAX_COLUMNS, type Table } from "./table.ts";

const SAMPLE_LINES = 30;

/** CSV, TSV or columns apart by spaces, as spreadsheets, pandas, R and NumPy write them. */
export function readDelimited(text: string, notes: Notes, knownDelimiter?: string): Table {
  const lines = [...linesOf(text)];
  const plain = lines.filter(({ isComment }) => !isComment);
  const lastSampled = plain[SAMPLE_LINES - 1]?.number ?? Infinity;
  const layout = layoutOf(
    lines.filter(({ number }) => number <= lastSampled),
    knownDelimiter,
  );
  const { delimiter, firstLine, width, names } = layout;
  if (width > MAX_COLUMNS) throw new InputError([], `has ${width} columns`, "Write one point per row, not per column");
  for (const note of layout.notes) notes.say(note);

  const builders = Array.from({ length: width }, () => new ColumnBuilder());
  const numbers: number[] = [];
  const body = plain.filter(({ number }) => number >= firstLine);
  forEachRow(body, delimiter, ({ number, cells, hasOpenQuote }) => {
    const place = [`Line ${number}`];
    if (hasOpenQuote) throw new InputError(place, "has a quotation mark that is not closed", "Close it, or remove it");
    // Tables that were joined end to end each bring their header.
    if (names?.every((name, j) => name === cells[j] && !isNumber(name)))
      return notes.add("Skipped a repeat of the header", place);
    if (cells.slice(width).some(isNumber))
      throw new InputError(
        place,
        `has ${cells.length} values where the others have ${width}`,
        "Give every point the same dimension",
      );
    if (cells.length > width) notes.add("Skipped a remark at the end of the row", place);
    builders.forEach((builder, j) => builder.add(cells[j]));
    numbers.push(number);
  });
  // A first column without a name, under a header, holds the names of the rows.
  const nameOf = (j: number): string => (j === 0 && names?.[0] === "" ? "row names" : (names?.[j] ?? ""));
  return builders.map((builder, j) => builder.build(nameOf(j), (row) => [`Line ${numbers[row]}, column ${j + 1}`]));
}
