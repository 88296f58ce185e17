/** Times that are written as text: dates, durations, and texts such as "day 2". */

import { largest, range, smallest, sum } from "../../../math/linalg/vector.ts";
import { momentOf } from "../../../problem/data-clock.ts";
import { quoted } from "../../../problem/input-error.ts";
import { parseNumber } from "../../../problem/number-text.ts";
import { DATE_ORDERS, AmbiguousInput, type Choices } from "../choices.ts";
import { namesTime, wordsOf } from "./names.ts";
import { commonest } from "./numbers.ts";
import { cellText, type CellColumn, type Typed } from "./table.ts";

const MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];
const DATE =
  /^(\w+)[-/. ]+(\w+)(?:[-/., ]+(\d{2,4}))?(?:[t, ]+(\d\d?):(\d\d)(:[\d.]+)? ?([ap]m)? ?(?:z|utc|gmt|([+-]\d\d):?(\d\d)?)?)?$/;

/**
 * Parses a date to milliseconds since 1970, or NaN. `order` matters only if the year is last and the month is a number.
 */
export function parseMoment(text: string, order: Choices["dateOrder"] = "dmy"): number {
  const spelt = text.toLowerCase().replace(/^((?:19|20)\d\d)(\d\d)(\d\d)?$/, (_, y, m, d = "01") => `${y}-${m}-${d}`);
  const [, a = "", b = "", c, hour = "0", minute = "00", seconds = "", half, zone, zoneMinutes = "00"] =
    DATE.exec(spelt) ?? [];
  const monthOf = (name: string): string => (/^\d/.test(name) ? name : String(MONTHS.indexOf(name.slice(0, 3)) + 1));
  const isMonthFirst = /^\D/.test(a) || (order === "mdy" && /^\d/.test(b) && !spelt.startsWith(`${a}.`));
  const [year = "", month, day = "1"] = /^\d{4}$/.test(a) ? [a, b, c] : isMonthFirst ? [c, a, b] : [c, b, a];
  const fullYear = year.length === 2 ? `${Number(year) < 69 ? 20 : 19}${year}` : year;
  const hours = half ? (Number(hour) % 12) + (half === "pm" ? 12 : 0) : Number(hour);
  const [mm, dd, hh] = [monthOf(month), day, String(hours)].map((part) => part.padStart(2, "0"));
  return momentOf(`${fullYear}-${mm}-${dd}T${hh}:${minute}${seconds}${zone ? `${zone}:${zoneMinutes}` : "Z"}`);
}

const UNITS = [
  { name: "milliseconds", symbol: "ms", pattern: /^(ms|msecs?|milliseconds?)$/, seconds: 0.001 },
  { name: "seconds", symbol: "s", pattern: /^(s|secs?|seconds?)$/, seconds: 1 },
  { name: "minutes", symbol: "min", pattern: /^min(ute)?s?$/, seconds: 60 },
  { name: "hours", symbol: "h", pattern: /^(h|hrs?|hours?)$/, seconds: 3600 },
  { name: "days", symbol: "d", pattern: /^(d|days?)$/, seconds: 86_400 },
  { name: "weeks", symbol: "wk", pattern: /^(w|wks?|weeks?)$/, seconds: 604_800 },
];

/** The unit of time that a text names, as "day 2", "8h", "time_min" and "Time (s)" do. */
export const unitIn = (text = ""): (typeof UNITS)[number] | undefined =>
  UNITS.find(({ pattern }) => wordsOf(text).some((word) => pattern.test(word)));

/**
 * The factor that converts a time from the unit named in `from` to the unit named in `to`. It is 1 if either has no
 * unit.
 */
export const unitFactor = (from?: string, to?: string): number =>
  (unitIn(from)?.seconds ?? NaN) / (unitIn(to)?.seconds ?? NaN) || 1;

/** Adds the unit to a time column's name, as in "time (h)", unless the name already states that unit. */
export const nameWithUnit = (name: string, unit?: string): string =>
  !unitIn(unit) || unitIn(unit) === unitIn(name) ? name : `${unitIn(name) ? "time" : name} (${unitIn(unit)?.symbol})`;

/**
 * Parses a duration such as "8h", "1 h 30 min", "06:30" or pandas' "2 days 06:00:00". `unit` is the index in `UNITS` of
 * the first unit in the text.
 */
function parseDuration(text: string): { seconds: number; unit: number } | undefined {
  const spelt = text
    .toLowerCase()
    .replace(/^(\d\d?)(:[\d:.]+) ?([ap])m$/, (_, h, rest, half) => `${(h % 12) + (half === "p" ? 12 : 0)}${rest}`)
    .replace(/(\d+)[:h](\d\d)(?::([\d.]+))?$/, (_, h, m, s = 0) => `${h}h${m}min${s}s`);
  const parts = Array.from(spelt.matchAll(/(\d+(?:\.\d+)?) ?([a-z]+),? ?/gy), ([whole, amount, name]) => ({
    whole,
    amount: Number(amount),
    unit: UNITS.findIndex(({ pattern }) => pattern.test(name)),
  }));
  if (!spelt || parts.map(({ whole }) => whole).join("") !== spelt || parts.some(({ unit }) => unit < 0))
    return undefined;
  return { seconds: sum(parts.map(({ amount, unit }) => amount * UNITS[unit].seconds)), unit: parts[0].unit };
}

const NUMBER_IN_TEXT = /^(\D*?)((?<![\p{L}_])-?\d+(?:[.,]\d+)?|\d+(?:[.,]\d+)?)(\D*)$/u;

/**
 * Extracts the number from texts that share a pattern, such as "day 2" and "Day 7". A text that does not follow the
 * most common pattern gives NaN.
 */
export function numbersInTexts(texts: readonly string[]): number[] {
  const matches = texts.map((text) => NUMBER_IN_TEXT.exec(text));
  const patterns = matches.map((match) => match && `${match[1]}#${match[3]}`.toLowerCase().replace(/s?\s*$|\s/g, ""));
  const usual = commonest(patterns);
  return matches.map((match, n) => (match && patterns[n] === usual ? (parseNumber(match[2]) ?? NaN) : NaN));
}

/** The times in names such as "day2" and "day7", or "cells_30min" and "cells_2h", if they all have one. */
export function timesInNames(names: readonly string[]): { times: number[]; unit?: string } | undefined {
  const readings = [names, names.map((name) => name.replace(/^\D*/, ""))].map((cells) =>
    asTimes({ name: "", cells, placeOf: () => [] }, range(names.length), {}),
  );
  const isMixed = new Set(names.map(unitIn)).size > 1;
  const { values, unit } = readings.find((each, n) => (n === 0 || isMixed) && each.values.every(Number.isFinite)) ?? {};
  return values && { times: [...values], unit };
}

/**
 * Parses the cells in `rows` as dates or durations, using the format that fits the most cells. Other cells become NaN.
 */
export function asTimes(column: CellColumn, rows: readonly number[], { dateOrder }: Choices): Typed {
  const texts = rows.map((row) => cellText(column, row));
  const [dayFirst, monthFirst] = DATE_ORDERS.map((order) =>
    texts.map(memoisedByText((text) => parseMoment(text, dateOrder ?? order))),
  );
  // If some cells include hours, as in 1:00:00, then a cell such as 30:00 is minutes and seconds, as on a stopwatch.
  const hasHours = texts.some((text) => /^\d+:\d\d:\d\d/.test(text));
  const durations = texts.map(
    memoisedByText((text) => parseDuration(hasHours ? text.replace(/^(?=\d+:[\d.]+$)/, "0:") : text)),
  );
  const unit = UNITS[smallest([UNITS.length - 1, ...durations.flatMap((each) => each?.unit ?? [])])];
  const candidates = [
    { type: "moments", times: dayFirst, reading: "the dates were read as days since the first date" },
    { type: "moments", times: monthFirst, reading: "the dates were read as days since the first date" },
    {
      type: "durations",
      times: numbersInTexts(texts),
      unit: unitIn(commonest(texts))?.name,
      reading: unitIn(commonest(texts)) ? undefined : "the number in each cell was read as the time",
    },
    {
      type: "durations",
      times: durations.map((each) => (each?.seconds ?? NaN) / unit.seconds),
      unit: unit.name,
      reading: `the durations were read in ${unit.name}`,
    },
  ] as const;
  const counts = candidates.map(({ times }) => times.filter(Number.isFinite).length);
  const { times, ...best } = candidates[counts.indexOf(largest(counts))];
  const values = new Float64Array(column.cells.length).fill(NaN);
  rows.forEach((row, n) => (values[row] = times[n]));

  const ambiguous =
    counts[0] === counts[1] ? dayFirst.findIndex((moment, n) => Math.abs(moment - monthFirst[n]) > 0) : -1;
  if (best.type !== "moments" || ambiguous < 0) return { ...best, values };
  const answers = DATE_ORDERS.map((order, n) => ({
    label: new Date([dayFirst, monthFirst][n][ambiguous]).toLocaleDateString("en-GB", {
      dateStyle: "long",
      timeZone: "UTC",
    }),
    choices: { dateOrder: order },
  }));
  const cause = `is ${quoted(texts[ambiguous])}, which is ${answers[0].label} if the day comes first and ${answers[1].label} if the month does`;
  return {
    ...best,
    values,
    question: new AmbiguousInput(
      column.placeOf(rows[ambiguous]),
      cause,
      "Add --date-order dmy or --date-order mdy",
      answers,
    ),
  };
}

function memoisedByText<Value>(read: (text: string) => Value): (text: string) => Value {
  const known = new Map<string, Value>();
  return (text) => known.get(text) ?? (known.set(text, read(text)).get(text) as Value);
}

/** Returns the time in a file name such as day8.csv or 6h.csv, if there is one. */
export function timeInFileName(fileName: string): { time: number; name: string } | undefined {
  const stem = fileName.replace(/^.*[/\\]|\.[a-z].*$/gi, "");
  const [time] = namesTime(stem) ? numbersInTexts([stem]) : [];
  return time >= 0 ? { time, name: stem } : undefined;
}
