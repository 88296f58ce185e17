import type { ReactNode } from "react";
import type { LegendItem } from "./legend-items.tsx";
import { textWidth, wrapText } from "./TextLines.tsx";

/** The width of a mark, the gap between entries and the height of a row, in pixels, at the usual font size of 11. */
const KEY = { mark: 21, gap: 11, row: 17 };

export interface PlacedItem extends LegendItem {
  readonly x: number;
  readonly y: number;
}

/** Places the legend's items from left to right, starting a new row when `width` is used up. */
export function layOutLegend(items: readonly LegendItem[], width: number): { placed: PlacedItem[]; height: number } {
  let x = 0;
  let y = KEY.row / 2;
  const placed = items.map((item) => {
    const [label = ""] = wrapText(item.label, Math.max(width - KEY.mark, 60), 11, 1);
    const length = KEY.mark + textWidth(label);
    if (x > 0 && x + length > width) [x, y] = [0, y + KEY.row];
    x += length + KEY.gap;
    return { ...item, label, x: x - length - KEY.gap, y };
  });
  return { placed, height: items.length > 0 ? y + KEY.row / 2 : 0 };
}

export function Legend({
  placed,
  transform,
}: {
  readonly placed: readonly PlacedItem[];
  readonly transform: string;
}): ReactNode {
  return (
    <g className="legend" transform={transform} aria-hidden>
      {placed.map(({ label, mark, x, y }, n) => (
        <g key={n} transform={`translate(${x + 9} ${y})`}>
          {mark}
          <text x={KEY.mark - 9} y={3.8}>
            {label}
          </text>
        </g>
      ))}
    </g>
  );
}
