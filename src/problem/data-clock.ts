/**
 * A bridge's time starts at 0, but the times in a user's data may start anywhere. These functions convert between the
 * two.
 */

import { brief } from "./input-error.ts";

export interface DataClock {
  /** The name of the data's column of times. */
  readonly name: string;
  /** The data's time at the bridge's time 0. */
  readonly origin: number;
  /** Set if the data has dates. It is the moment of the bridge's time 0, in ISO 8601 and UTC. Time then counts in days. */
  readonly date?: string;
}

export const DAY_MILLISECONDS = 86_400_000;

/**
 * Converts an ISO date to milliseconds since 1970, or NaN if the text is not an ISO date. A date without a time zone is
 * read as UTC, so that it means the same moment on every machine.
 */
export function momentOf(text: string): number {
  const [, date, clock = "00:00", zone = "Z"] =
    /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d[\d:.]*)(Z|[+-]\d\d:\d\d)?)?$/.exec(text) ?? [];
  // `Date` would turn 30 February into a day of March.
  return date && new Date(date).toJSON()?.startsWith(date) ? Date.parse(`${date}T${clock}${zone}`) : NaN;
}

/** Formats a moment in UTC, leaving out a time of day or seconds that are zero: 2024-03-02, or 2024-03-02 06:30. */
export const momentText = (milliseconds: number): string =>
  (new Date(Math.round(milliseconds)).toJSON() ?? "").replace(/(T00:00)?:00\.000Z|(\.000)?Z/, "").replace("T", " ");

/** Subtracts the origin, and rounds to twelve digits to remove the subtraction's rounding error. */
export const sinceOrigin = (time: number, origin: number): number => Number((time - origin).toPrecision(12));

/** The data's own time, or its date, at a time of the bridge. */
export function dataTimeOf({ origin, date }: DataClock, time: number): number | string {
  return date ? momentText(momentOf(date) + time * DAY_MILLISECONDS) : Number((origin + time).toPrecision(15));
}

/**
 * The inverse of `dataTimeOf`. Returns NaN if `time` is a date and the data's times are numbers, or the other way
 * round.
 */
export const bridgeTimeOf = ({ origin = 0, date }: Partial<DataClock> = {}, time: number | string): number =>
  date ? (momentOf(String(time)) - momentOf(date)) / DAY_MILLISECONDS : sinceOrigin(Number(time), origin);

/** The `dataTime` field to add to an output next to its `t`, or an empty object if the problem has no data clock. */
export const withDataTime = (clock: DataClock | undefined, time: number): { dataTime?: number | string } =>
  clock ? { dataTime: dataTimeOf(clock, time) } : {};

/**
 * Formats a time of the bridge in the data's terms, as in "day 6" or "2024-03-06". `format` is used for a number, and
 * not for a date.
 */
export function dataTimeText(clock: DataClock, time: number, format: (value: number) => string = String): string {
  const value = dataTimeOf(clock, time);
  return typeof value === "string" ? value : `${clock.name}${clock.name.length > 1 ? "" : " ="} ${format(value)}`;
}

/** Formats a time for a message: as "day 6" or a date if the problem has a data clock, and otherwise as "t = 0.5". */
export const timeTextOf = (
  { dataUnits }: { readonly dataUnits?: { readonly time?: DataClock } },
  time: number,
): string => (dataUnits?.time ? dataTimeText(dataUnits.time, time) : `t = ${brief(time)}`);
