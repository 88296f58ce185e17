/** What every exported figure has: a title, a legend, and axes around each plot. */

import type { ReactNode } from "react";
import { clamp, largest } from "../../../math/linalg/vector.ts";
import type { Size } from "../../foundation/geometry/camera.ts";
import type { Tick } from "../../foundation/text/time-scale.ts";
import type { LegendItem } from "../scene/legend-items.tsx";
import { layOutLegend, Legend, type PlacedItem } from "../scene/Legend.tsx";
import { TextLines, textWidth, wrapText } from "../scene/TextLines.tsx";

export interface FigureLabels {
  readonly title: string;
  readonly across: string;
  readonly up: string;
  /** What the two protocols of a comparison are called. */
  readonly nameA: string;
  readonly nameB: string;
}

export interface Box {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

/** The space reserved for each part around the plots, in CSS pixels. */
const ROOM = { edge: 6, title: 17, label: 15, numbersBelow: 18, numbersBeside: 34 };
const LEAST_PLOT = 20;

/** A label that needs more lines than this is cut short, or it would leave no room for the plots. */
const MOST_LINES = { title: 4, label: 3 };

export interface FigureLayout {
  /** The room that is left for the plots. */
  readonly plots: Box;
  readonly placed: readonly PlacedItem[];
  readonly legendTop: number;
  readonly lines: Readonly<Record<"title" | "across" | "up", readonly string[]>>;
}

export function layOutFigure(
  { width, height }: Size,
  labels: FigureLabels,
  items: readonly LegendItem[],
): FigureLayout {
  const legend = layOutLegend(items, width - 2 * ROOM.edge);
  // The title and the horizontal axis's label are centred on the plots, so they wrap at the width of the plots.
  const room = width - 3 * ROOM.edge - ROOM.numbersBeside - 2 * ROOM.label;
  const title = wrapText(labels.title, room, 13.7, MOST_LINES.title);
  const across = wrapText(labels.across, room, 11.5, MOST_LINES.label);
  const y = ROOM.edge + 2 + ROOM.title * title.length;
  const legendTop = height - ROOM.edge / 2 - legend.height;
  const bottom = legendTop - ROOM.numbersBelow - ROOM.label * across.length - ROOM.edge / 2;
  const up = wrapText(labels.up, Math.max(bottom - y, LEAST_PLOT), 11.5, MOST_LINES.label);
  const x = ROOM.edge + ROOM.numbersBeside + ROOM.label * up.length;
  const plots = {
    x,
    y,
    width: Math.max(width - x - 2 * ROOM.edge, LEAST_PLOT),
    height: Math.max(bottom - y, LEAST_PLOT),
  };
  return { plots, placed: legend.placed, legendTop, lines: { title, across, up } };
}

interface FigureSheetProps {
  readonly size: Size;
  readonly labels: FigureLabels;
  readonly layout: FigureLayout;
  readonly busy?: boolean;
  readonly children: ReactNode;
}

export function FigureSheet({ size: { width, height }, labels, layout, busy, children }: FigureSheetProps): ReactNode {
  const { plots, placed, legendTop, lines } = layout;
  const middle = plots.x + plots.width / 2;
  const level = plots.y + plots.height / 2;
  const legendWidth = largest([0, ...placed.map(({ x, label }) => x + 21 + textWidth(label))]);
  return (
    <svg
      className="overlay figure"
      viewBox={`0 0 ${width} ${height}`}
      role="img"
      aria-label={labels.title || "Figure"}
      aria-busy={busy}
    >
      <rect className="sheet" width={width} height={height} />
      <TextLines className="figure-title" lines={lines.title} x={middle} y={ROOM.edge + 12} step={ROOM.title} />
      {children}
      <TextLines
        className="axis-label"
        lines={lines.across}
        x={middle}
        y={plots.y + plots.height + ROOM.numbersBelow + 11}
        step={ROOM.label}
      />
      <TextLines
        className="axis-label"
        lines={lines.up}
        y={0}
        step={ROOM.label}
        transform={`translate(${ROOM.edge + 10} ${level}) rotate(-90)`}
      />
      <Legend
        placed={placed}
        transform={`translate(${clamp(middle - legendWidth / 2, ROOM.edge, width - ROOM.edge - legendWidth)} ${legendTop})`}
      />
    </svg>
  );
}

interface PlotAxesProps {
  readonly box: Pick<Box, "width" | "height">;
  readonly columns: readonly Tick[];
  readonly rows: readonly Tick[];
  /** Whether to print the tick values on the horizontal axis, and on the vertical axis. */
  readonly numbered?: readonly [boolean, boolean];
}

/** A frame around a plot whose corner is at the origin, with ticks outside it. */
export function PlotAxes({ box: { width, height }, columns, rows, numbered = [true, true] }: PlotAxesProps): ReactNode {
  const ticks = [...columns.map(({ at }) => `M${at} ${height}v3`), ...rows.map(({ at }) => `M0 ${at}h-3`)];
  return (
    <g className="plot-axes">
      <path d={`M0 0H${width}V${height}H0z${ticks.join("")}`} />
      {numbered[0] &&
        columns.map(({ at, text }) => (
          <text key={at} x={at} y={height + 14} textAnchor="middle">
            {text}
          </text>
        ))}
      {numbered[1] &&
        rows.map(({ at, text }) => (
          <text key={at} x={-6} y={at + 3.5} textAnchor="end">
            {text}
          </text>
        ))}
    </g>
  );
}
