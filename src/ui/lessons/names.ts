import { metricNamed, type MetricName } from "../../math/metrics/index.ts";
import type { Control, Goal } from "../../teaching/lesson.ts";
import { fieldText, fixed } from "../text/format.ts";

export const CONTROL_LABELS: Record<Control, string> = {
  guides: "Guide points",
  stiffness: "Stiffness",
  noise: "Noise",
  drift: "Drift",
  timing: "Timing",
  source: "Start",
  target: "Target",
  corridor: "Corridor, obstacles, aims",
  simulation: "Simulation",
  learn: "Learn",
  waypoints: "Waypoints",
  coupling: "Coupling",
  stochasticity: "Stochasticity",
};

export const figureText = (figure: MetricName, value: number): string => fixed(value, metricNamed(figure).decimals);

/** What follows the name of a goal's figure. */
export function goalText({ time, block, below, above }: Goal): string {
  const bounds = [
    above !== undefined && `above\u00a0${fieldText(above)}`,
    below !== undefined && `below\u00a0${fieldText(below)}`,
  ].filter(Boolean);
  return `${block ? ` of block “${block}”` : ""}${time === undefined ? "" : ` at t = ${fieldText(time)}`} ${bounds.join(" and ")}`;
}
