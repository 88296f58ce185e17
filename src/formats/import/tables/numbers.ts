/**
 * Parses numbers in tables. It accepts a decimal point or comma, thousands separators, currency and percent signs, and
 * Python output such as tensor(0.5).
 */

import { range } from "../../../math/linalg/vector.ts";
import { listed, quoted } from "../../../problem/input-error.ts";
import { parseNumber } from "../../../problem/number-text.ts";
import { AmbiguousInput } from "../choices.ts";
import { cellText, type CellColumn, type Typed } from "./table.ts";

export type Mark = "point" | "comma";

const OTHER_MARK = { point: "comma", comma: "point" } as const;
/** Matches a number as programs write it. Large tables consist of such numbers, which skip the slower parsing rules. */
const PLAIN = /^-?\d+(\.\d+)?(e[+-]?\d\d?)?$/i;
const PRINTED = /^(?:tensor|array|(?:np|numpy)\.\w+)\(\[*([^\s,()[\]]+)\]*(?:,.*)?\)$/i;
const SIGN = /\s*[\p{Sc}%]\s*/u;
const GROUPED: Record<Mark, RegExp> = {
  point: /^[+-]?[1-9]\d{0,2}((,\d{2,3})*,\d{3}|([\s'’]\d{3})+)(\.\d*)?$/,
  comma: /^[+-]?[1-9]\d{0,2}([.\s'’]\d{3})+(,\d*)?$/,
};

/** Parses the text with the given decimal mark. Returns NaN if the text is then not a number. */
function numberUnder(mark: Mark, text: string): number {
  const bare = (PRINTED.exec(text)?.[1] ?? text).replace(SIGN, "").replace("−", "-");
  if (GROUPED[mark].test(bare)) return parseNumber(bare.replace(mark === "point" ? /[^-\d.]/g : /[^-\d,]/g, "")) ?? NaN;
  return bare.includes(mark === "point" ? "," : ".") ? NaN : (parseNumber(bare) ?? NaN);
}

export const isNumber = (text: string): boolean =>
  !Number.isNaN(numberUnder("point", text)) || !Number.isNaN(numberUnder("comma", text));

/**
 * A column's values, parsed once with a decimal point and once with a decimal comma. `proven` is the mark with which
 * more cells parse, and is absent if the same cells parse with both.
 */
export type Readings = Record<Mark, Float64Array> & { readonly proven?: Mark; readonly isPlain: boolean };

export function readingsOfCells(column: CellColumn): Readings {
  const point = new Float64Array(column.cells.length);
  const comma = new Float64Array(column.cells.length);
  const only = { point: 0, comma: 0 };
  let isPlain = true;
  column.cells.forEach((cell, row) => {
    const text = typeof cell === "number" ? "" : cellText(column, row);
    const isQuick = typeof cell === "number" || PLAIN.test(text);
    isPlain &&= isQuick || text === "";
    point[row] = isQuick ? Number(cell) : numberUnder("point", text);
    comma[row] =
      !isQuick || GROUPED.comma.test(text) ? numberUnder("comma", text) : text.includes(".") ? NaN : point[row];
    if (Number.isNaN(point[row]) !== Number.isNaN(comma[row])) only[Number.isNaN(comma[row]) ? "point" : "comma"]++;
  });
  const proven = only.point + only.comma === 0 ? undefined : only.comma > only.point ? "comma" : "point";
  return { point, comma, proven, isPlain };
}

/**
 * Reads a whole column with one decimal mark. A cell such as 1,273 is ambiguous, and is read as the decimal 1.273 by
 * default. If other cells suggest 1273, the user is asked, unless a cell such as 1,273,000 settles the question.
 * `inTable` lists the decimal marks that the table's columns are known to use.
 */
export function asNumbers(
  column: CellColumn,
  readings: Readings,
  inTable: readonly Mark[],
  isOnlyColumn: boolean,
  chosen?: Mark,
): Typed {
  const { point, comma, proven, isPlain } = readings;
  const ambiguousRow = point.findIndex((value, row) => Math.abs(value - comma[row]) > 0);
  if (isPlain && (proven || ambiguousRow < 0)) return { type: "numbers", values: point };
  const texts = range(point.length).map((row) => (typeof column.cells[row] === "number" ? "" : cellText(column, row)));
  const asDecimal = texts[ambiguousRow]?.includes(",") ? "comma" : "point";
  const suggested = proven ?? (inTable.includes(asDecimal) ? asDecimal : inTable.at(0));
  // A few values like 1.273 beside integers like 779 are normal. Many values that all have exactly three decimals
  // suggest that the point separates thousands.
  const mayBeThousands =
    asDecimal === "comma" || point.filter((value, row) => Math.abs(value - comma[row]) > 0).length >= 8;
  const least = asDecimal === "comma" ? 0 : 100;
  const hasIntegers =
    mayBeThousands && point.some((value, row) => texts[row] !== "" && value === comma[row] && Math.abs(value) >= least);
  const likely = suggested ?? (hasIntegers ? OTHER_MARK[asDecimal] : asDecimal);
  const mark = (ambiguousRow >= 0 && proven !== asDecimal && chosen) || likely;
  const isGrouped = texts.some((text) => /\d[.,]\d+[.,]\d/.test(text) && isNumber(text));
  const cause = `is ${quoted(texts[ambiguousRow] ?? "")}, which is ${point[ambiguousRow]} with a decimal point and ${comma[ambiguousRow]} with a decimal comma`;
  const answers = (["point", "comma"] as const).map((decimal) => ({
    label: String(readings[decimal][ambiguousRow]),
    choices: { decimal },
  }));
  const mustAsk = ambiguousRow >= 0 && !chosen && likely !== asDecimal && !isGrouped;

  // Values with different signs, such as 12% and 0.5 or $3 and €3, are not comparable. Cells that do not have the
  // column's most common sign are marked unreadable.
  const signs = texts.map((text, row) => (readings[mark][row] ? (SIGN.exec(text)?.[0].trim() ?? "") : undefined));
  const sign = commonest(signs.filter((each) => each !== undefined));
  // In a file with only one column, the comma in 1,5 could also have been the delimiter.
  const isMarkGuessed = isOnlyColumn || (ambiguousRow >= 0 && !proven && !chosen);
  const assumptions = [
    mark === "comma" &&
      isMarkGuessed &&
      texts.some((text) => text.includes(",")) &&
      "commas were read as decimal marks",
    sign === "%" && "the % signs were dropped without dividing by 100",
  ];
  return {
    type: "numbers",
    values: readings[mark].map((value, row) => ((signs[row] ?? sign) === sign ? value : NaN)),
    reading: listed(assumptions.filter((part) => part !== false)),
    question: mustAsk
      ? new AmbiguousInput(column.placeOf(ambiguousRow), cause, "Add --decimal point or --decimal comma", answers)
      : undefined,
  };
}

export function commonest<Item>(items: readonly Item[]): Item | undefined {
  const counts = new Map<Item, number>();
  for (const item of items) counts.set(item, (counts.get(item) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0];
}
