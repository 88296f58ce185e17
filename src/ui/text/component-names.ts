import type { Side } from "../../problem/edits/components.ts";

export const COMPONENT_NOUNS: Record<Side, string> = { target: "Ending", source: "Entrance" };

/** Endings have letters and guide points numbers, so that the two are never confused: a … z, aa, ab … */
export function componentMark(side: Side, index: number): string {
  if (side === "source") return `s${index + 1}`;
  const letter = String.fromCharCode(97 + (index % 26));
  return index < 26 ? letter : componentMark(side, Math.floor(index / 26) - 1) + letter;
}

export const componentName = (side: Side, index: number): string =>
  `${COMPONENT_NOUNS[side]} ${componentMark(side, index)}`;
