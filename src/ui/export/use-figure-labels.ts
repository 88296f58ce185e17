import { create } from "zustand";
import type { FigureSubject } from "../charts/figure-request.ts";
import { axisFormulas } from "../geometry/projection.ts";
import { useOpening, useProblem } from "../state/document.ts";
import { useView } from "../state/view.ts";
import type { FigureLabels } from "./FigureParts.tsx";

const useTyped = create<Record<string, Partial<FigureLabels>>>(() => ({}));

/** What is typed lasts while the document is open. Figures with the same axes share their labels, and all their names. */
export function useFigureLabels(
  subject: FigureSubject,
): [FigureLabels, (key: keyof FigureLabels, text: string) => void] {
  const axes = useView((view) => view.axes);
  const names = useProblem((problem) => problem.coordinates);
  const opening = useOpening();
  const typed = useTyped();
  const [across, up] =
    subject.kind === "chart" ? [subject.chart.xName ?? "t", subject.chart.title] : axisFormulas(axes, names);
  const [shared, own] = [`${opening}`, `${opening} ${across} ${up}`];
  const change = (key: keyof FigureLabels, text: string): void => {
    const place = key === "nameA" || key === "nameB" ? shared : own;
    useTyped.setState({ [place]: { ...typed[place], [key]: text } });
  };
  return [{ title: "", across, up, nameA: "A", nameB: "B", ...typed[shared], ...typed[own] }, change];
}
