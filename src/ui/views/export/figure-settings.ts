/**
 * The size and look of exported figures. The settings are kept after the dialog closes, so that the figures of one
 * paper match.
 */

import { create } from "zustand";
import { axisFormulas } from "../../foundation/geometry/projection.ts";
import { useOpening, useProblem, useTimeScale } from "../../foundation/state/document.ts";
import { useView } from "../../foundation/state/view.ts";
import type { Theme } from "../../foundation/theme/theme.ts";
import type { FigureSubject } from "../charts/figure-request.ts";
import type { FigureLabels } from "./FigureParts.tsx";
import { DEFAULT_RESOLUTION, dotsPerUnit, type PrintSize, type Unit } from "./print-size.ts";

export interface FigureSettings extends PrintSize {
  readonly theme: Theme;
  readonly legend: boolean;
  /** Whether the figure is fitted to the whole scene. Otherwise it shows the same region as the stage. */
  readonly whole: boolean;
}

export const FIGURE_SIZES: Record<string, Pick<FigureSettings, "width" | "height" | "unit">> = {
  "One column": { width: 85, height: 70, unit: "mm" },
  Tall: { width: 85, height: 130, unit: "mm" },
  "Two columns": { width: 170, height: 100, unit: "mm" },
  Slide: { width: 1920, height: 1080, unit: "px" },
};

export const useFigureSettings = create<FigureSettings>(() => ({
  ...FIGURE_SIZES["Two columns"],
  resolution: DEFAULT_RESOLUTION,
  theme: "light",
  legend: true,
  whole: true,
}));

export const changeFigure = (change: Partial<FigureSettings>): void => useFigureSettings.setState(change);

/** Changes the unit, and converts the width and height so that the figure keeps its size. */
export function changeUnit(unit: Unit): void {
  const settings = useFigureSettings.getState();
  const factor = dotsPerUnit(settings) / dotsPerUnit({ ...settings, unit });
  const [width, height] = [settings.width, settings.height].map((length) =>
    Number((length * factor).toFixed(unit === "in" ? 2 : 0)),
  );
  changeFigure({ unit, width, height });
}

const useTyped = create<Record<string, Partial<FigureLabels>>>(() => ({}));

/**
 * The figure's labels, and a function to change one. Typed labels are kept while the document is open. Figures with the
 * same axes share their title and axis labels, and all figures share the names of A and B.
 */
export function useFigureLabels(
  subject: FigureSubject,
): [FigureLabels, (key: keyof FigureLabels, text: string) => void] {
  const axes = useView((view) => view.axes);
  const names = useProblem((problem) => problem.coordinates);
  const opening = useOpening();
  const { name } = useTimeScale();
  const typed = useTyped();
  const [across, up] =
    subject.kind === "chart" ? [subject.chart.xName ?? name, subject.chart.title] : axisFormulas(axes, names, name);
  const shared = `${opening}`;
  const own = `${opening} ${across} ${up}`;
  const change = (key: keyof FigureLabels, text: string): void => {
    const place = key === "nameA" || key === "nameB" ? shared : own;
    useTyped.setState({ [place]: { ...typed[place], [key]: text } });
  };
  return [{ title: "", across, up, nameA: "A", nameB: "B", ...typed[shared], ...typed[own] }, change];
}
