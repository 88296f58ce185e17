import type { Lesson, Step } from "../lesson.ts";
import { LOOK_ALIKE } from "./diffusion/look-alike.ts";
import { LOOK_ALIKE_EDITION } from "./edition-of.ts";
import { COURSE } from "./index.ts";

/**
 * The first edition's version of each challenge whose goals have changed since, keyed by lesson name. A challenge is
 * the last step of its lesson.
 */
const FIRST_EDITION: Partial<Record<string, (step: Step) => Step>> = {
  "step-error": ({ setup }) => ({
    text: "Step blur is the variance of the last kick, as a share of the target's smallest variance. Make it small without using too many steps.",
    setup,
    controls: ["simulation"],
    goals: [
      { figure: "stepBlur", below: 0.12 },
      { figure: "steps", below: 250 },
    ],
  }),
};

/** A lesson of the course, with the problems and the goals that it had in that edition. */
export function courseLesson(name: string, edition: number): Lesson | undefined {
  if (!Object.hasOwn(COURSE, name)) return undefined;
  const lesson = (edition <= LOOK_ALIKE_EDITION && LOOK_ALIKE[name]) || COURSE[name];
  const earlier = edition === 1 && FIRST_EDITION[name];
  if (!earlier) return lesson;
  return { ...lesson, steps: lesson.steps.with(-1, earlier(lesson.steps[lesson.steps.length - 1])) };
}
