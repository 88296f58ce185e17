import { setSimulation } from "../../problem/edits/edit.ts";
import { LESSON_FORMAT, type Lesson, type Setup, type Step } from "../lesson.ts";

export const tex = String.raw;

export const lessonOf = (title: string, steps: readonly Step[]): Lesson => ({
  format: LESSON_FORMAT,
  version: 1,
  title,
  steps,
});

export const cloudWith = (...more: NonNullable<Setup["layers"]>): Setup["layers"] => [
  "density",
  "particles",
  "target",
  ...more,
];

/** Uses few particles, so that ellipses and rings show through the cloud. */
export const sparse = setSimulation({ particles: 1024 });
