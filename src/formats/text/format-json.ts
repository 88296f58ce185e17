import { exactText } from "../../problem/number-text.ts";
import { isFields } from "../../problem/schema/fields.ts";

/**
 * Formats JSON so that it diffs well. Numbers are exact, and a list of plain values, such as a matrix row, is on one
 * line.
 */
export function formatJson(value: unknown): string {
  return `${formatValue(value, "")}\n`;
}

/** Like `formatJson`, but all on one line. It is used for links and collections. */
export const compactJson = (value: unknown): string => formatJson(value).replace(/\n */g, "");

function formatValue(value: unknown, indent: string): string {
  const inner = `${indent}  `;
  const block = (open: string, lines: string[], close: string): string =>
    lines.length === 0 ? open + close : `${open}\n${inner}${lines.join(`,\n${inner}`)}\n${indent}${close}`;

  if (Array.isArray(value)) {
    const items = value.map((item) => formatValue(item, inner));
    return value.some((item) => typeof item === "object" && item) ? block("[", items, "]") : `[${items.join(", ")}]`;
  }
  if (isFields(value)) {
    const present = Object.entries(value).filter(([, item]) => item !== undefined);
    return block(
      "{",
      present.map(([key, item]) => `${JSON.stringify(key)}: ${formatValue(item, inner)}`),
      "}",
    );
  }
  return typeof value === "number" && Number.isFinite(value) ? exactText(value) : JSON.stringify(value);
}
