export type Path = readonly (string | number)[];

/** As in `protocol.intervals[2].beta`. */
export function pathText(path: Path): string {
  return path.map((key, i) => (typeof key === "number" ? `[${key}]` : i === 0 ? key : `.${key}`)).join("");
}

/** A mistake in what the user gave, as opposed to a fault of ours. Its message has the field, cause and remedy. */
export class InputError extends Error {
  override readonly name = "InputError";

  /** `cause` continues a sentence that begins with the field, or with "The file" when the path is empty. */
  constructor(path: Path, cause: string, remedy: string) {
    super(`${path.length > 0 ? pathText(path) : "The file"} ${cause}. ${remedy}.`);
  }
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/** A number for a message: four significant digits, and separators in a whole number. */
export function brief(value: number): string {
  if (Number.isInteger(value) && Math.abs(value) < 1e9) return value.toLocaleString("en");
  const rounded = Number(value.toPrecision(4));
  return Math.abs(rounded) >= 1e6 ? rounded.toExponential() : String(rounded);
}

/** As in "1 point" and "2,048 points". */
export const counted = (count: number, noun: string, plural = `${noun}s`): string =>
  `${brief(count)} ${count === 1 ? noun : plural}`;

/** The user's own text for a message, shortened and with control characters escaped. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}…` : text);
}

const MOST_LISTED = 12;

/** As in "a, b and c". A long list ends with how many more there are. */
export function listed(items: readonly string[], joint = "and"): string {
  const shown =
    items.length > MOST_LISTED ? [...items.slice(0, MOST_LISTED - 1), `${items.length - MOST_LISTED + 1} more`] : items;
  return shown.length > 1 ? `${shown.slice(0, -1).join(", ")} ${joint} ${shown.at(-1)}` : shown.join("");
}
