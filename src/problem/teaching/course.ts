import { FOUNDATIONS } from "./course-foundations.ts";
import { FURTHER } from "./course-further.ts";
import type { Lesson } from "./lesson.ts";

/** By the names that links and saved progress use. `course.test.ts` checks every claim and number in them. */
export const COURSE: Readonly<Record<string, Lesson>> = { ...FOUNDATIONS, ...FURTHER };
