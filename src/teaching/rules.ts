import { DEFAULT_SIMULATION, isSame, type Problem } from "../problem/problem.ts";
import { CONTROLS, type Control, type Goal, type Step } from "./lesson.ts";

export const meets = ({ below = Infinity, above = -Infinity }: Goal, value: number | null): boolean =>
  value !== null && value < below && value > above;

/** The values that an interval's field takes, in order, whatever the intervals are cut into. */
const settingsOf =
  (key: "nu" | "beta" | "sigma" | "kappa") =>
  ({ protocol }: Problem): unknown =>
    protocol.intervals
      .map((interval) => interval[key])
      .filter((value, k, all) => k === 0 || !isSame(value, all[k - 1]));

const PARTS: Record<Control, (problem: Problem) => unknown> = {
  guides: settingsOf("nu"),
  stiffness: settingsOf("beta"),
  noise: settingsOf("kappa"),
  drift: settingsOf("sigma"),
  timing: ({ protocol }) => protocol.breaks,
  source: ({ source }) => source,
  target: ({ target }) => target,
  corridor: ({ objective }) => objective,
  simulation: ({ simulation }) => {
    const { integrator, steps } = { ...DEFAULT_SIMULATION, ...simulation };
    return [integrator, steps];
  },
  learn: () => null,
};

/** The locked parts that differ from the step's own. A link can be edited, so a solution is checked, not trusted. */
export function lockedChanges({ setup, controls = [], goals = [] }: Step, problem: Problem): Control[] {
  const free = [...controls];
  if (controls.includes("learn")) free.push("guides", "stiffness");
  // The stage offers more steps whenever Euler fails, which does no harm unless a goal is about them.
  if (!goals.some(({ figure }) => figure === "steps" || figure === "stepBlur")) free.push("simulation");
  return CONTROLS.filter(
    (control) => !free.includes(control) && !isSame(PARTS[control](setup.problem), PARTS[control](problem)),
  );
}
