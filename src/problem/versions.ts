/**
 * A problem is of version 2 only while it needs to be, so that an older release opens all that it can compute and refuses
 * the rest by name. In version 1, a field with one of the new names is the user's own. It is kept, and has no effect.
 */

import { isOneIndependentLeg } from "../math/model.ts";
import type { Path } from "./input-error.ts";
import { VERSION, type Problem } from "./problem.ts";
import { spellingsOf, type Fields } from "./schema/fields.ts";

export const VERSION_1_INTEGRATORS = ["euler", "exact"] as const;

/** What version 2 adds to the file and to its `simulation`, each with the test for a value that changes nothing. */
type Additions = Record<string, (value: unknown) => boolean>;
const ADDED: Additions = {
  coupling: (value) => value === "independent",
  waypoints: (value) => Array.isArray(value) && value.length === 0,
};
const ADDED_TO_SIMULATION: Additions = { stochasticity: (value) => value === 1 };

/** While the problem is of version 2, the user's own field has this after its name. */
const SET_ASIDE = " (version 1)";

function changeFields(problem: Problem, change: (fields: Fields, added: Additions) => Fields): Problem {
  const { simulation } = problem;
  const changed = change({ ...problem }, ADDED);
  if (simulation) {
    const settings = change({ ...simulation }, ADDED_TO_SIMULATION);
    if (Object.keys(settings).length === 0 && Object.keys(simulation).length > 0) delete changed.simulation;
    else changed.simulation = settings;
  }
  return changed as unknown as Problem;
}

const ownKeys = (fields: Fields, added: Additions, suffix = ""): string[] =>
  Object.keys(added).flatMap((name) => spellingsOf(name + suffix, fields));

const renamed = (fields: Fields, keys: readonly string[], rename: (key: string) => string): Fields =>
  Object.fromEntries(Object.entries(fields).map(([key, value]) => [keys.includes(key) ? rename(key) : key, value]));

/** The same problem in version 2, in which an edit may use the new fields. */
export function withNewestVersion(problem: Problem): Problem {
  if (problem.version === VERSION) return problem;
  const aside = changeFields(problem, (fields, added) =>
    renamed(fields, ownKeys(fields, added), (key) => key + SET_ASIDE),
  );
  return { ...aside, version: VERSION };
}

/** Leaves out the new fields that change nothing, and goes back to version 1 if none remains. */
export function withLowestVersion(problem: Problem): Problem {
  if (problem.version === 1) return problem;
  const tidy = changeFields(problem, (fields, added) =>
    Object.fromEntries(
      Object.entries(fields).filter(([key, value]) => !(Object.hasOwn(added, key) && added[key](value))),
    ),
  );
  const { integrator = "euler", stochasticity } = tidy.simulation ?? {};
  const isOld = stochasticity === undefined && VERSION_1_INTEGRATORS.some((name) => name === integrator);
  if (!isOld || !isOneIndependentLeg(tidy)) return tidy;
  const restored = changeFields(tidy, (fields, added) =>
    renamed(fields, ownKeys(fields, added, SET_ASIDE), (key) => key.slice(0, -SET_ASIDE.length)),
  );
  return { ...restored, version: 1 };
}

/** Whether version 2 reads a field at this place, in a file or in its `simulation`. */
export function isAddedField(path: Path, key: string): boolean {
  const added = path.length === 0 ? ADDED : path.join() === "simulation" ? ADDED_TO_SIMULATION : {};
  return ownKeys({ [key]: null }, added).length > 0;
}
