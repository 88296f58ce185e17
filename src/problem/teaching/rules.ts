import type { Problem } from "../problem.ts";
import { isSame } from "../same.ts";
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
  // Neither changes the bridge.
  simulation: () => null,
  learn: () => null,
};

/** The locked parts that differ from the step's own. A link can be edited, so a solution is checked, not trusted. */
export function lockedChanges({ setup, controls = [] }: Step, problem: Problem): Control[] {
  const free: readonly Control[] = controls.includes("learn") ? [...controls, "guides", "stiffness"] : controls;
  return CONTROLS.filter(
    (control) => !free.includes(control) && !isSame(PARTS[control](setup.problem), PARTS[control](problem)),
  );
}
