const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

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
