import { create } from "zustand";
import { openDialog } from "../../foundation/state/shell.ts";
import type { Series } from "./series.ts";

/** All that a chart draws, on the screen or in a figure. */
export interface ChartData {
  readonly title: string;
  readonly series: readonly Series[];
  /** The name of the horizontal axis. By default the axis is time. */
  readonly xName?: string;
  /** Makes the horizontal axis logarithmic, with ticks at these values. */
  readonly xTicks?: readonly number[];
  readonly top?: number;
  /** Makes the vertical axis logarithmic, from this power of ten up to `top`. */
  readonly logFrom?: number;
  readonly fromZero?: boolean;
}

export type FigureSubject =
  { readonly kind: "stage" | "filmstrip" } | { readonly kind: "chart"; readonly chart: ChartData };

/** What the figure dialog exports: the stage, the filmstrip or a chart. */
export const useFigureRequest = create<{ subject: FigureSubject }>(() => ({ subject: { kind: "stage" } }));

export function exportFigure(subject: FigureSubject): void {
  useFigureRequest.setState({ subject });
  openDialog("figure");
}
