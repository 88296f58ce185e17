/** Times that are written as text. */

import { isMissing, parseNumber } from "../../../problem/number-text.ts";
import { isText, type Column } from "./table.ts";

const DATE = /^\d{4}-\d\d-\d\d(?:[T ](\d\d:\d\d[\d:.]*)(Z|[+-]\d\d:\d\d)?)?$/;
const NUMBER_IN_TEXT = /^(\D*?)((?<![\p{L}_])-?\d+(?:[.,]\d+)?|\d+(?:[.,]\d+)?)(\D*)$/u;
const DAY = 86_400_000;

/** The one number in each text, if the texts are otherwise alike, as "day 2" and "Day 7" are, and "2 h" and "1 d" are not. */
export function numbersInTexts(texts: readonly string[]): number[] | undefined {
  const matches = texts.map((text) => NUMBER_IN_TEXT.exec(text));
  const frames = new Set(
    matches.map((match) => match && `${match[1]}#${match[3]}`.toLowerCase().replace(/s?\s*$|\s/g, "")),
  );
  return frames.size === 1 && !frames.has(null)
    ? matches.map((match) => parseNumber(match?.[2] ?? "") ?? NaN)
    : undefined;
}

/** A date without a zone is read as UTC, so that the result is the same on every machine. */
function daysOf(texts: readonly string[]): number[] | undefined {
  const moments = texts.map((text) => {
    const [date, clock = "00:00", zone = "Z"] = DATE.exec(text) ?? [];
    return date ? Date.parse(`${date.slice(0, 10)}T${clock}${zone}`) : NaN;
  });
  const first = moments.reduce((a, b) => Math.min(a, b), Infinity);
  return moments.some(Number.isNaN) ? undefined : moments.map((moment) => (moment - first) / DAY);
}

/** A column as times, with a note on how its text was read. Undefined if its text cannot be. */
export function asTimes(column: Column): { column: Column; reading?: string } | undefined {
  if (!isText(column)) return { column };
  const texts = [...new Set(column.words?.values())].filter((text) => !isMissing(text));
  const days = daysOf(texts);
  const numbers = days ?? numbersInTexts(texts);
  if (!numbers) return undefined;
  const timeOf = new Map(texts.map((text, n) => [text, numbers[n]]));
  const values = column.values.map((value, row) => timeOf.get(column.words?.get(row) ?? "") ?? value);
  return {
    column: { ...column, values },
    reading: days ? "the dates as days since the first" : "the number in each cell as the time",
  };
}

/** A sheet with merged cells has each time only in the first row of its block. Undefined if the column is not like that. */
export function filledDown(column: Column): Column | undefined {
  const { values, words } = column;
  const written = values.filter((value) => !Number.isNaN(value));
  const hasOnlyBlanks = words !== undefined && [...words.keys()].every((row) => !Number.isNaN(values[row]));
  if (
    !hasOnlyBlanks ||
    Number.isNaN(values[0]) ||
    2 * written.length > values.length ||
    new Set(written).size < written.length
  )
    return undefined;
  let last = NaN;
  return { ...column, values: values.map((value) => (last = Number.isNaN(value) ? last : value)) };
}
