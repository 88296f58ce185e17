/**
 * A lesson is written as version 2 only if it uses a feature of version 2. An older release can then open every lesson
 * that it can show, and refuses the others with a message about the version. In version 1, text has no TeX, and a field
 * that has the name of a version 2 field is treated as the author's custom field.
 */

import { fieldNamed, isFields, spellingsOf } from "../problem/schema/fields.ts";
import type { Notes } from "../problem/schema/notes.ts";
import { LESSON_FORMAT, LESSON_VERSION, type Lesson, type Step } from "./lesson.ts";
import { hasMarkup } from "./math-text.ts";

const ADDED_FIELDS = ["terms", "symbols", "sliders", "chart", "hints", "learned", "writtenQuestion"] as const;

/**
 * The controls, layers and metrics that release 0.1.0 knows. Newer names are accepted in a file of either version, but
 * a lesson that uses one is written as version 2.
 */
const FIRST_NAMES = {
  controls: "guides stiffness noise drift timing source target corridor simulation learn",
  layers: "density particles corridor guides target trails control score map lookUp ellipses uncontrolled",
  figures:
    "corridorLoss obstacleLoss guideCost potentialCost controlEffort commitment spread branchingTime stepBlur steps",
};

function needsNewest(step: Step): boolean {
  const { text, hint = "", question, controls = [], goals = [], setup } = step;
  const sentences = [text, hint, question?.explanation ?? "", ...(question?.choices ?? [])];
  const names = { controls, layers: setup.layers ?? [], figures: goals.map(({ figure }) => figure) };
  return (
    ADDED_FIELDS.some((field) => step[field] !== undefined) ||
    sentences.some(hasMarkup) ||
    (["controls", "layers", "figures"] as const).some((kind) =>
      names[kind].some((name) => !FIRST_NAMES[kind].split(" ").includes(name)),
    )
  );
}

/** Makes a lesson with the lowest version that can hold the steps. Any TeX markup in their text counts as TeX. */
export function lessonOf(title: string, steps: readonly Step[]): Lesson {
  return { format: LESSON_FORMAT, version: steps.some(needsNewest) ? LESSON_VERSION : 1, title, steps };
}

/**
 * Call this before validation. In a version 1 file it renames each field that has the name of a version 2 field, so
 * that the field is kept but has no effect.
 */
export function withOwnFieldsAside(file: unknown, notes: Notes): unknown {
  if (!isFields(file) || Number(fieldNamed(file, "version")) !== 1) return file;
  const [key] = spellingsOf("steps", file);
  const steps: unknown = file[key];
  if (!Array.isArray(steps)) return file;
  const renamed = steps.map((step: unknown, i) => {
    if (!isFields(step)) return step;
    const own = ADDED_FIELDS.flatMap((field) => spellingsOf(field, step));
    for (const name of own) notes.add('These fields were ignored. To use them, set "version" to 2', ["steps", i, name]);
    return Object.fromEntries(
      Object.entries(step).map(([name, value]) => [own.includes(name) ? `${name} (version 1)` : name, value]),
    );
  });
  return { ...file, [key]: renamed };
}
