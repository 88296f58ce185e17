/** SVG does not wrap text, so lines are broken here by an estimate of their widths. */

import type { ComponentProps, ReactNode } from "react";
import { sum } from "../../../math/linalg/vector.ts";

/**
 * Estimated character widths in pixels, at a font size of 11. Any other character, such as a Chinese one, counts as 11.
 */
const WIDTHS: readonly [RegExp, number][] = [
  [/[ ijlt.,rf]/, 3.5],
  [/[MW@%]/, 10.6],
  [/[mw]/, 9.6],
  [/\p{Lu}/u, 8.3],
  [/\d/, 7],
  [/[\0-\u052f]/, 6.5],
];

/**
 * Estimates the width of a text in pixels. The estimate suits Inter, Helvetica and Arial, the fonts of exported
 * figures.
 */
export const textWidth = (text: string, size = 11): number =>
  (size / 11) * sum([...text].map((letter) => WIDTHS.find(([pattern]) => pattern.test(letter))?.[1] ?? 11));

/**
 * Breaks text into lines between words, or inside a word that is too long. Text beyond `mostLines` is replaced by an
 * ellipsis.
 */
export function wrapText(text: string, width: number, size: number, mostLines = Infinity): string[] {
  const fits = (line: string): boolean => textWidth(line.trimEnd(), size) <= width;
  const lines: string[] = [];
  for (const piece of (text.match(/[^ \t\n]+[ \t\n]*/g) ?? []).flatMap((word) => (fits(word) ? word : [...word]))) {
    if (lines.length > 0 && fits(lines.at(-1) + piece)) lines[lines.length - 1] += piece;
    else lines.push(piece);
  }
  return lines
    .slice(0, mostLines)
    .map((line, n) =>
      n === mostLines - 1 && lines.length > mostLines ? `${[...line].slice(0, -2).join("")}…` : line.trimEnd(),
    );
}

interface TextLinesProps extends ComponentProps<"text"> {
  readonly lines: readonly string[];
  /** The y coordinate of the first line. */
  readonly y: number;
  readonly step: number;
}

export const TextLines = ({ lines, y, step, ...rest }: TextLinesProps): ReactNode =>
  lines.map((line, n) => (
    <text key={n} y={y + n * step} {...rest}>
      {line}
    </text>
  ));
