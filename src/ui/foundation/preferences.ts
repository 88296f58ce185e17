/**
 * Reads and writes small settings in localStorage and sessionStorage. If the browser refuses, these functions do not
 * throw, and a setting lasts only for this visit. The user is told about storage failures when their work is saved.
 */

type Area = "localStorage" | "sessionStorage";

function ignoringErrors<Value>(access: () => Value): Value | undefined {
  try {
    return access();
  } catch {
    return undefined;
  }
}

/** Undefined if the text is absent or cannot be read, or if `parse` throws. */
export function readStored<Value>(
  key: string,
  parse: (text: string) => Value,
  area: Area = "localStorage",
): Value | undefined {
  return ignoringErrors(() => {
    const text = globalThis[area].getItem(key);
    return text === null ? undefined : parse(text);
  });
}

/** Returns whether the browser stored the text. */
export function writeStored(key: string, text: string, area: Area = "localStorage"): boolean {
  const write = (): boolean => {
    globalThis[area].setItem(key, text);
    return true;
  };
  return ignoringErrors(write) ?? false;
}

export const removeStored = (key: string): void => ignoringErrors(() => localStorage.removeItem(key));
export const storedKeys = (): string[] => ignoringErrors(() => Object.keys(localStorage)) ?? [];
