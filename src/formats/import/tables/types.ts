/** Gives each column one type (numbers, dates, durations or text), and parses all its cells in the same format. */

import { range } from "../../../math/linalg/vector.ts";
import { isMissing } from "../../../problem/number-text.ts";
import type { Choices } from "../choices.ts";
import { asNumbers, readingsOfCells, type Readings } from "./numbers.ts";
import { cellText, type CellColumn, type Cells, type Table, type Typed } from "./table.ts";
import { asTimes } from "./times.ts";

/** A column with at most this many text cells per number is still numeric, and its text cells count as errors. */
const WORDS_PER_NUMBER = 4;
/** A column is still read as times if at most this fraction of its text cells fail to parse. */
const MISTYPED = 0.2;

export function typed(table: Cells, choices: Choices): Table {
  const readings = table.map((column) => (column.cells instanceof Float64Array ? undefined : readingsOfCells(column)));
  const others = table.map((column, j) => readings[j] && asNonNumeric(column, readings[j], choices));
  const marks = [...new Set(readings.flatMap((each, j) => (others[j] ? [] : (each?.proven ?? []))))];
  return table.map((column, j) => ({
    ...column,
    ...(others[j] ??
      (readings[j]
        ? asNumbers(column, readings[j], marks, table.length === 1, choices.decimal)
        : { type: "numbers", values: column.cells as Float64Array })),
  }));
}

/**
 * Parses a column of dates, durations or text, and returns undefined for a numeric column. Missing-value markers such
 * as NA count as neither text nor numbers.
 */
function asNonNumeric(column: CellColumn, readings: Readings, choices: Choices): Typed | undefined {
  const numbers = readings[readings.proven ?? "point"];
  if (readings.isPlain) return undefined;
  const words = range(numbers.length).filter((row) => Number.isNaN(numbers[row]) && !isMissing(cellText(column, row)));
  const isText = words.length > WORDS_PER_NUMBER * numbers.filter(Number.isFinite).length;
  // Zeros do not prove that a column is numeric, because a time course often starts with "0" and continues with "8h".
  if (!isText && (words.length === 0 || numbers.some(Boolean))) return undefined;
  const times = asTimes(column, words, choices);
  if (times.values.filter(Number.isFinite).length < (1 - MISTYPED) * words.length)
    return isText ? { type: "text", values: numbers } : undefined;
  return times.type === "moments"
    ? times
    : { ...times, values: times.values.map((time, row) => (Number.isNaN(time) ? numbers[row] : time)) };
}
