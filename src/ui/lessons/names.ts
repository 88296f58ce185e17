import type { Control, FigureName, Goal } from "../../problem/teaching/lesson.ts";
import { fieldText } from "../controls/format.ts";
import { GLOSSARY } from "../glossary.ts";

export const CONTROL_LABELS: Record<Control, string> = {
  guides: "Guide points",
  stiffness: "Stiffness",
  noise: "Noise",
  drift: "Drift",
  timing: "Timing",
  source: "Start",
  target: "Target",
  corridor: "Corridor and obstacles",
  simulation: "Simulation",
  learn: "Learn",
};

export const figureLabel = (figure: FigureName): string =>
  figure === "stepBlur" ? "Step blur" : GLOSSARY[figure === "branchingTime" ? "branching" : figure].label;

export function goalText({ figure, time, block, below, above }: Goal): string {
  const bounds = [
    above !== undefined && `above ${fieldText(above)}`,
    below !== undefined && `below ${fieldText(below)}`,
  ].filter(Boolean);
  return `${figureLabel(figure)}${block ? ` of ${block}` : ""}${time === undefined ? "" : ` at t = ${fieldText(time)}`} ${bounds.join(" and ")}`;
}
