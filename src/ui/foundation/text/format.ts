const withMinus = (text: string): string => text.replace(/^-/, "−");

export const count = (value: number): string => value.toLocaleString("en");

export const percent = (share: number, decimals = 1): string => `${(100 * share).toFixed(decimals)}%`;

/** Formats a number for an input field. The text is short, and `parseNumber` can read it back. */
export function fieldText(value: number, digits = 4): string {
  const rounded = Number(value.toPrecision(Math.max(digits, Math.min(6, Math.ceil(Math.log10(Math.abs(value))) + 1))));
  const extreme = rounded !== 0 && (Math.abs(rounded) < 1e-3 || Math.abs(rounded) >= 1e6);
  return withMinus(extreme ? Number(value.toPrecision(3)).toExponential().replace("+", "") : String(rounded));
}

/** Formats a number for display with a fixed number of decimals, so that the layout does not jump as it changes. */
export function fixed(value: number, decimals = 3): string {
  if (!Number.isFinite(value)) return "out of range";
  if (Math.abs(value) >= 1e5) return withMinus(value.toExponential(2).replace("+", ""));
  const text = value.toFixed(Math.abs(value) >= 1000 ? 0 : decimals);
  return Number(text) === 0 ? text.replace("-", "") : withMinus(text);
}

export const pointText = (point: readonly number[], decimals = 2): string =>
  point.map((value) => fixed(value, decimals)).join(", ");

export const coordinateName = (axis: number, dimension: number, names?: readonly string[]): string =>
  names?.[axis] || (dimension <= 2 ? ["x", "y"][axis] : `x${axis + 1}`);

export const degrees = (radians: number): number => (radians * 180) / Math.PI;

export const radians = (degrees: number): number => (degrees * Math.PI) / 180;

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);
