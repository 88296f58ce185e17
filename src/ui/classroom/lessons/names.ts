import { metricNamed, type MetricName } from "../../../math/metrics/index.ts";
import { listed } from "../../../problem/input-error.ts";
import type { Problem } from "../../../problem/problem.ts";
import { usesProbe, type Control, type Goal, type Step } from "../../../teaching/lesson.ts";
import { fieldText, fixed } from "../../foundation/text/format.ts";
import { timeScaleOf } from "../../foundation/text/time-scale.ts";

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

export const controlList = (controls: readonly Control[]): string =>
  controls.map((control) => CONTROL_LABELS[control].toLowerCase()).join(", ");

/** A sentence that tells the student what they may change, such as "You may change the noise and use Learn." */
export function permissionsOf({ controls = [], sliders = [], goals }: Step): string {
  const parts = [
    ...controls.filter((control) => control !== "learn").map((control) => `the ${controlList([control])}`),
    ...(sliders.length > 0 && controls.length === 0 ? [`the setting${sliders.length > 1 ? "s" : ""} below`] : []),
  ];
  const permissions = [
    ...(parts.length > 0 ? [`change ${listed(parts)}`] : []),
    ...(controls.includes("learn") ? ["use Learn"] : []),
    ...(usesProbe(goals) ? ["move the probe"] : []),
  ];
  return permissions.length > 0 ? `You may ${listed(permissions)}.` : "";
}

export const metricText = (figure: MetricName, value: number | null): string =>
  value === null ? "–" : fixed(value, metricNamed(figure).decimals);

/** The text that follows the metric's name in a goal, such as " at t = 0.5 below 0.2". */
export function goalText({ time, block, below, above }: Goal, problem: Problem): string {
  const bounds = [
    above !== undefined && `above\u00a0${fieldText(above)}`,
    below !== undefined && `below\u00a0${fieldText(below)}`,
  ].filter(Boolean);
  return `${block ? ` of block “${block}”` : ""}${time === undefined ? "" : ` at ${timeScaleOf(problem).textOf(time)}`} ${bounds.join(" and ")}`;
}
