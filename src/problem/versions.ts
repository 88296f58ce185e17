/**
 * A problem is of version 2 only while it needs to be, so that an older release opens all that it can compute and refuses
 * the rest by name. In version 1, a field with one of the new names is the user's own. It is kept, and has no effect.
 */

import type { Path } from "./input-error.ts";
import { VERSION, type Problem } from "./problem.ts";
import { isFields, spellingsOf, type Fields } from "./schema/fields.ts";

export const VERSION_1_INTEGRATORS = ["euler", "exact"] as const;
export const VERSION_1_PARAMETERS = ["paper", "free"] as const;

/** Fields that version 2 adds, each with the test for a value that changes nothing. */
type Additions = Record<string, (value: unknown) => boolean>;
const isEmptyList = (value: unknown): boolean => Array.isArray(value) && value.length === 0;
const isZero = (value: unknown): boolean => value === 0;
const ADDED: Additions = { coupling: (value) => value === "independent", waypoints: isEmptyList };
const ADDED_WITHIN: Record<string, Additions> = {
  simulation: { stochasticity: (value) => value === 1 },
  objective: { aims: isEmptyList },
  learning: { effortWeight: isZero, potentialWeight: isZero },
};

/** The values that version 2 adds to fields that version 1 has. */
export const ADDED_VALUES = [
  { section: "simulation", key: "integrator", added: ["heun"] },
  { section: "learning", key: "parameters", added: ["guides", "blocks"] },
] as const;

/** While the problem is of version 2, the user's own field has this after its name. */
export const SET_ASIDE = " (version 1)";

function changeFields(problem: Problem, change: (fields: Fields, added: Additions) => Fields): Problem {
  const changed = change({ ...problem }, ADDED);
  for (const [name, added] of Object.entries(ADDED_WITHIN)) {
    const section = changed[name];
    if (!isFields(section)) continue;
    const fields = change(section, added);
    if (Object.keys(fields).length === 0 && Object.keys(section).length > 0) Reflect.deleteProperty(changed, name);
    else changed[name] = fields;
  }
  return changed as unknown as Problem;
}

const ownKeys = (fields: Fields, added: Additions, suffix = ""): string[] =>
  Object.keys(added).flatMap((name) => spellingsOf(name + suffix, fields));

const renamed = (fields: Fields, keys: readonly string[], rename: (key: string) => string): Fields =>
  keys.length === 0
    ? fields
    : Object.fromEntries(Object.entries(fields).map(([key, value]) => [keys.includes(key) ? rename(key) : key, value]));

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
  let isNew = ADDED_VALUES.some(({ section, key, added }) =>
    added.some((name) => name === Reflect.get(problem[section] ?? {}, key)),
  );
  const tidy = changeFields(problem, (fields, added) => {
    const present = Object.keys(added).filter((key) => fields[key] !== undefined);
    const idle = present.filter((key) => added[key](fields[key]));
    isNew ||= idle.length < present.length;
    return idle.length > 0 ? Object.fromEntries(Object.entries(fields).filter(([key]) => !idle.includes(key))) : fields;
  });
  if (isNew) return tidy;
  const restored = changeFields(tidy, (fields, added) =>
    renamed(fields, ownKeys(fields, added, SET_ASIDE), (key) => key.slice(0, -SET_ASIDE.length)),
  );
  return { ...restored, version: 1 };
}

/** Whether version 2 reads a field at this place, in a file or in one of its sections. */
export function isAddedField(path: Path, key: string): boolean {
  const section = Object.entries(ADDED_WITHIN).find(([name]) => name === path.join());
  return ownKeys({ [key]: null }, path.length === 0 ? ADDED : (section?.[1] ?? {})).length > 0;
}
