/** Which edition of the course a lesson is from. It needs none of the lessons, so the first screen can ask. */

import { COURSE_EDITION, type Lesson } from "../lesson.ts";

/** The last edition in which these lessons had no noised source. */
export const LOOK_ALIKE_EDITION = 2;
const REWRITTEN = ["noising", "score", "denoiser", "ode-sde"];

/** A link holds its problem, so it leads to today's lesson only if that still has the same problem. */
export const editionForLink = (name: string, linked: number): number =>
  REWRITTEN.includes(name) ? linked : COURSE_EDITION;

/** Saved work holds its whole lesson, but not always the edition. */
export const editionOf = (name: string, { steps: [{ setup }] }: Lesson): number =>
  REWRITTEN.includes(name) && setup.problem.source.kind !== "noised" ? LOOK_ALIKE_EDITION : COURSE_EDITION;
