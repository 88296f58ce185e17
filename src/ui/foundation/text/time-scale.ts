/**
 * Formats and parses times. A problem that was fitted to the user's data shows times in that data's days or dates.
 * Other problems show the bridge's time t.
 */

import { tickStep, type ScaleContinuousNumeric } from "d3";
import { range } from "../../../math/linalg/vector.ts";
import { horizonOf, type Protocol } from "../../../math/model.ts";
import { bridgeTimeOf, dataTimeText, DAY_MILLISECONDS, momentOf, sinceOrigin } from "../../../problem/data-clock.ts";
import { parseNumber, parseTimes } from "../../../problem/number-text.ts";
import type { Problem } from "../../../problem/problem.ts";
import { fieldText } from "./format.ts";

/** How an input field formats its number as text, and parses the text back. */
export interface Notation {
  format(value: number): string;
  parse(text: string): number | null;
}

/**
 * The numbers that these functions take and return are in the bridge's time. Only the texts are in the user's units.
 */
export interface TimeScale extends Notation {
  /** The label of a time axis or field, such as "t", "day" or "date". */
  readonly name: string;
  /** Formats a time for use in a sentence, as in "t = 0.5", "day 6" or "2024-03-06". */
  textOf(time: number): string;
  /** Parses a list of times separated by commas. Returns null if any of them cannot be parsed. */
  parseList(text: string): number[] | null;
  /** Rounds a time to a nearby time that has a short text. */
  rounded(time: number): number;
  /** About `count` round times between `from` and `to`. */
  ticks(from: number, to: number, count: number): number[];
}

/** The lengths of a day, an hour, a minute and a second, measured in days. */
const DATE_UNITS = [1, 1 / 24, 1 / 1440, 1 / 86_400];

export function timeScaleOf({
  dataUnits,
  protocol,
}: Pick<Problem, "dataUnits"> & { readonly protocol: Pick<Protocol, "breaks"> }): TimeScale {
  const { name, origin, date } = dataUnits?.time ?? { name: "t", origin: 0 };
  const clock = { name, origin, date };
  const horizon = horizonOf(protocol);
  // Rounding is relative to `zero`, so that dates round to midnight and numbers to round values in the data's units.
  const zero = date ? momentOf(date) / DAY_MILLISECONDS : origin;
  const unit = date
    ? (DATE_UNITS.find((days) => days <= horizon / 100) ?? 1 / DAY_MILLISECONDS)
    : 10 ** Math.floor(Math.log10(horizon) - 2);
  const onGrid = (time: number, step: number): number => sinceOrigin(Math.round((zero + time) / step) * step, zero);
  const isPlain = origin === 0 && !date;
  const numberText = (value: number): string =>
    isPlain ? fieldText(value) : String(Number((Math.round((10 * value) / unit) * (unit / 10)).toPrecision(12)));
  const tidied = (time: number): number => (date ? onGrid(time, Math.min(unit, DATE_UNITS[2])) : time);
  const parse = (text: string): number | null => {
    const time = bridgeTimeOf(clock, date ? text.trim() : (parseNumber(text) ?? NaN));
    return Number.isNaN(time) ? null : time;
  };
  return {
    name: date ? "date" : name,
    textOf: (time) => dataTimeText(clock, tidied(time), isPlain ? (value) => fieldText(value, 3) : numberText),
    format: (time) => (date ? dataTimeText(clock, tidied(time)) : numberText(origin + time)),
    parse,
    parseList(text) {
      const times = (date ? text.split(/[,;]/) : (parseTimes(text) ?? [""])).map((entry) => parse(String(entry)));
      return times.every((time) => time !== null) ? times : null;
    },
    rounded: (time) => (isPlain ? Number(time.toPrecision(3)) : onGrid(time, unit)),
    ticks(from, to, count) {
      const least = (to - from) / count;
      const days =
        date && [1 / 1440, 1 / 96, 1 / 24, 1 / 8, 1 / 4, 1 / 2, 1].find((step) => step >= least && step < 10 * least);
      const step = days || tickStep(from, to, count);
      return range(Math.ceil((to - from) / step) + 2)
        .map((n) => onGrid(from + n * step, step))
        .filter((time) => time >= from - 1e-9 * step && time <= to + 1e-9 * step);
    },
  };
}

export interface Tick {
  /** The tick's position along the axis, in pixels. */
  readonly at: number;
  readonly text: string;
}

/**
 * The ticks of a horizontal time axis, about `spacing` pixels apart. Dates are long, so they are spaced more widely.
 */
export function timeTicks(
  { name, ticks, format }: TimeScale,
  x: ScaleContinuousNumeric<number, number>,
  spacing: number,
): Tick[] {
  const [from, to] = x.domain();
  const width = x(to) - x(from);
  const count = name === "date" ? Math.max(width / Math.max(spacing, 130), 1) : Math.max(width / spacing, 3);
  return ticks(from, to, count).map((time) => ({ at: x(time), text: format(time) }));
}
