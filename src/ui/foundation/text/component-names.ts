import type { Side } from "../../../problem/edits/components.ts";

export const componentNoun = (side: Side): string =>
  typeof side === "number" ? "Waypoint" : { target: "Ending", source: "Entrance" }[side];

/**
 * The short name of a component. Endings get letters (a … z, aa, ab …), so that they cannot be confused with the
 * numbered guide points. Entrances are s1, s2 …, and the components of the second waypoint are a2, b2 ….
 */
export function componentMark(side: Side, index: number): string {
  if (side === "source") return `s${index + 1}`;
  if (side !== "target") return `${componentMark("target", index)}${side + 1}`;
  const letter = String.fromCharCode(97 + (index % 26));
  return index < 26 ? letter : componentMark(side, Math.floor(index / 26) - 1) + letter;
}

export const componentName = (side: Side, index: number): string =>
  `${componentNoun(side)} ${componentMark(side, index)}`;
