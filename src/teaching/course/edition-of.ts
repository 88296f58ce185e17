/**
 * Finds which edition of the course a lesson is from. This module imports no lessons, so the lab can use it at start-up
 * without loading the course.
 */

import { COURSE_EDITION, type Lesson } from "../lesson.ts";

/** The last edition in which the lessons in `REWRITTEN` started from pure noise and not from a noised source. */
export const LOOK_ALIKE_EDITION = 2;
const REWRITTEN = ["noising", "score", "denoiser", "ode-sde"];

/**
 * The edition in which to open a link. A link contains its problem, so it opens the current edition only if the
 * lesson's problems are the same there.
 */
export const editionForLink = (name: string, linked: number): number =>
  REWRITTEN.includes(name) ? linked : COURSE_EDITION;

/**
 * Infers the edition from the lesson's first problem, because saved work stores the whole lesson but not always its
 * edition.
 */
export const editionOf = (name: string, { steps: [{ setup }] }: Lesson): number =>
  REWRITTEN.includes(name) && setup.problem.source.kind !== "noised" ? LOOK_ALIKE_EDITION : COURSE_EDITION;
