const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

/** Reads a number as people type it: `0,5`, `1e-3`, `−2`. Anything else, infinity included, gives null. */
export function parseNumber(text: string): number | null {
  const plain = text.trim().replace(/[−–]/g, "-").replace(",", ".");
  const value = DECIMAL.test(plain) ? Number(plain) : NaN;
  return Number.isFinite(value) ? value : null;
}

/** The shortest decimal that reads back to the same float64. */
export function exactText(value: number): string {
  return Object.is(value, -0) ? "-0.0" : String(value);
}

/**
 * Reads a number from text in a file or a flag. Returns null for text such as "1,000", which could mean one or a
 * thousand.
 */
export function parseQuotedNumber(text: string): number | null {
  return /^\s*-?[1-9]\d{0,2},\d{3}\s*$/.test(text) ? null : parseNumber(text);
}

/** Reads numbers separated by commas, semicolons or spaces. Returns null if any item is not a number. */
export function parseTimes(text: string): number[] | null {
  const times = text
    .trim()
    .split(/[\s,;]+/)
    .map(parseNumber);
  return times.every((time) => time !== null) ? times : null;
}

const MISSING = /^[+-]?(nan|inf|infinity|na|n\/a|<na>|null|none|missing|n\.?d\.?|n\.a\.?|-+|[?.—–]|#.*)?$/i;

/** Whether a cell is empty, or one of the ways in which programs write that a number is missing or not finite. */
export const isMissing = (cell: string): boolean => MISSING.test(cell);
