import type { Lesson } from "../lesson.ts";
import { FOUNDATIONS } from "./foundations.ts";
import { FURTHER } from "./further.ts";

/** By the names that links and saved progress use. `course.test.ts` checks every claim and number in them. */
export const COURSE: Readonly<Record<string, Lesson>> = { ...FOUNDATIONS, ...FURTHER };
