/** Converts a table's time column to numbers. */

import { range } from "../../../math/linalg/vector.ts";
import { DAY_MILLISECONDS } from "../../../problem/data-clock.ts";
import { InputError, listed, quoted } from "../../../problem/input-error.ts";
import { LIMITS } from "../../../problem/limits.ts";
import { Notes } from "../../../problem/schema/notes.ts";
import { adviceOn, type Request } from "../choices.ts";
import { timeTextIn, type PointSets } from "../point-sets.ts";
import { cellText, distinctCells, FEW_VALUES, titleOf, type Column, type Table } from "./table.ts";
import { asTimes, nameWithUnit, parseMoment, timeInFileName } from "./times.ts";

/** Converts dates to days since the earliest date. That date is returned as `epoch`, in milliseconds since 1970. */
export function sinceFirst(column: Column): { column: Column; epoch: number } {
  const epoch = column.values.reduce((first, moment) => (moment < first ? moment : first), Infinity);
  return { column: { ...column, values: column.values.map((moment) => (moment - epoch) / DAY_MILLISECONDS) }, epoch };
}

export function timeColumnOf(
  table: Table,
  j: number,
  request: Request,
  notes: Notes,
): { column: Column; epoch?: number } {
  const { values, type } = table[j];
  const rows = range(values.length).filter((row) => !Number.isNaN(values[row]));
  // In a time column, a number such as 20250130 is read as a date.
  const isCompact =
    type === "numbers" && rows.every((row) => values[row] > 1e5 && !Number.isNaN(parseMoment(String(values[row]))));
  const read =
    type === "text"
      ? asStages(table, j, request)
      : isCompact
        ? { ...table[j], ...asTimes(table[j], rows, request) }
        : table[j];
  const whole = withDate(table, read, notes);
  const filled = filledDown(whole);
  if (filled)
    notes.say(
      `Column ${titleOf(table, j)} has blank cells below each time, so those cells were filled with the time above them.`,
    );
  const column = { ...(filled ?? whole), name: nameWithUnit(whole.name, whole.unit) };
  return column.type === "moments" ? sinceFirst(column) : { column };
}

/** If the time column holds times of day and another column holds dates, combines the two into full timestamps. */
function withDate(table: Table, column: Column, notes: Notes): Column {
  const date = table.find((other) => other.type === "moments" && distinctCells(other, 1).length > 1);
  const isOfDay = (row: number): boolean => /^\d\d?:\d\d/.test(cellText(column, row));
  if (!date || column.type !== "durations" || !isOfDay(0) || date.values.some((moment) => moment % DAY_MILLISECONDS))
    return column;
  notes.say(`The times of day in ${quoted(column.name)} were added to the dates in ${quoted(date.name)}.`);
  return { ...date, values: date.values.map((moment, row) => moment + column.values[row] * (DAY_MILLISECONDS / 24)) };
}

/**
 * Converts stage names such as "early" and "late" to times. `request.times` gives the names in order, a time for each
 * name, or entries like "early=0".
 */
function asStages(table: Table, j: number, request: Request): Column {
  const column = table[j];
  const names = distinctCells(column, LIMITS.waypoints + 2);
  const entries = (request.times ?? []).map((entry, n) => {
    const [name, time = n] = typeof entry === "number" ? [names[n] ?? "", entry] : entry.split("=");
    return [name.trim().toLowerCase(), Number(time)] as const;
  });
  const times = new Map(entries.filter(([, time]) => Number.isFinite(time)));
  if (entries.length !== names.length || !names.every((name) => times.has(name.toLowerCase()))) {
    const cause = `holds neither numbers nor dates, but the names ${listed(names.map(quoted))}`;
    const remedy =
      request.purpose === "course" || request.inLab
        ? adviceOn("stages", request)
        : `Write the times as numbers. ${adviceOn("where", request)}`;
    throw new InputError([`Column ${titleOf(table, j)}`], cause, remedy);
  }
  const values = column.values.map((_, row) => times.get(cellText(column, row).toLowerCase()) ?? NaN);
  return {
    ...column,
    values,
    reading: request.times?.every((entry) => String(entry).includes("="))
      ? undefined
      : `the stages were given times: ${listed(names.map((name) => `${times.get(name.toLowerCase())} for ${quoted(name)}`))}`,
  };
}

/**
 * Fills blank cells with the time above them, because merged spreadsheet cells leave each time only in the first row of
 * its block. Returns undefined if the column does not have that pattern.
 */
export function filledDown(column: Column): Column | undefined {
  const { values } = column;
  const written = values.filter((value) => !Number.isNaN(value));
  const hasOnlyBlanks = values.every((value, row) => !Number.isNaN(value) || cellText(column, row) === "");
  const isOnce = 2 * written.length <= values.length && new Set(written).size === written.length;
  if (!hasOnlyBlanks || !isOnce || Number.isNaN(values[0])) return undefined;
  let last = NaN;
  return { ...column, values: values.map((value) => (last = Number.isNaN(value) ? last : value)) };
}

/**
 * Adds notes on suspicious times: times out of order, numbers that look like times of day, and a time in the file's
 * name that grading does not use.
 */
export function noteTimes(
  points: PointSets,
  column: Column | undefined,
  { purpose, fileName = "", dataClock }: Request,
  notes: Notes,
): void {
  const times = points.slices.map(({ t = 0 }) => t);
  const turns = new Set(times.slice(1).map((time, n) => time > times[n])).size > 1;
  const isInRuns = points.slices.every(({ rows }) => rows[rows.length - 1] - rows[0] < rows.length + 10);
  if (purpose === "course" && turns && isInRuns && !points.hasGivenTimes)
    notes.say(
      `The rows have their times in the order ${listed(times.map((time) => timeTextIn(points, time)))}, and were sorted. Check that no time is mistyped. If the times pass midnight or the end of a month or a year, write full dates.`,
    );
  if (column?.type === "numbers" && distinctCells(column, FEW_VALUES).some((text) => /^0[1-9][0-5]\d$/.test(text)))
    notes.say(
      `The times in ${quoted(column.name)} were read as plain numbers. If 0930 is a time of day, write it as 09:30.`,
    );
  if (purpose === "grade" && !column && dataClock && timeInFileName(fileName))
    notes.say(
      `The time in the file's name is not used. To grade at that time, add a column named ${quoted(dataClock.name)}.`,
    );
}
