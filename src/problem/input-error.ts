export type Path = readonly (string | number)[];

/** Formats a path for a message, as in `protocol.intervals[2].beta`. */
export function pathText(path: Path): string {
  return path.map((key, i) => (typeof key === "number" ? `[${key}]` : i === 0 ? key : `.${key}`)).join("");
}

/**
 * A mistake in the user's input, as opposed to a bug in Bridge Lab. The message names the field, what is wrong with it,
 * and what to do.
 */
export class InputError extends Error {
  override readonly name = "InputError";

  /** `cause` continues a sentence that begins with the field, or with "The file" when the path is empty. */
  constructor(path: Path, cause: string, remedy: string) {
    super(`${path.length > 0 ? pathText(path) : "The file"} ${cause}. ${remedy}.`);
  }
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/**
 * Formats a number for a message: a whole number with thousands separators, and any other with four significant digits.
 */
export function brief(value: number): string {
  if (Number.isInteger(value) && Math.abs(value) < 1e9) return value.toLocaleString("en");
  const rounded = Number(value.toPrecision(4));
  return Math.abs(rounded) >= 1e6 ? rounded.toExponential() : String(rounded);
}

/** A count with its noun, as in "1 point" and "2,048 points". */
export const counted = (count: number, noun: string, plural = `${noun}s`): string =>
  `${brief(count)} ${count === 1 ? noun : plural}`;

/** Quotes the user's text for a message, shortened and with control characters escaped. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}…` : text);
}

const MOST_LISTED = 12;

/** Joins items as in "a, b and c". A long list is cut short and ends as in "and 5 more". */
export function listed(items: readonly string[], joint = "and"): string {
  const shown =
    items.length > MOST_LISTED ? [...items.slice(0, MOST_LISTED - 1), `${items.length - MOST_LISTED + 1} more`] : items;
  return shown.length > 1 ? `${shown.slice(0, -1).join(", ")} ${joint} ${shown.at(-1)}` : shown.join("");
}
