/** Converts every problem within a lesson or a link, and leaves all other fields and their order as they are. */

import { encodeProblem } from "../problem/decode.ts";
import type { ProblemFile } from "../problem/problem.ts";
import type { Lesson, Setup, Shared, Step } from "./lesson.ts";

export type Convert<From, To> = (problem: From) => To;

function convertSetup<From, To>(setup: Setup<From>, convert: Convert<From, To>): Setup<To> {
  const { problem, pinned } = setup;
  return {
    ...(setup as Omit<Setup<From>, "problem" | "pinned">),
    ...(problem && { problem: convert(problem) }),
    ...(pinned && { pinned: convert(pinned) }),
  };
}

function convertStep<From, To>(step: Step<From>, convert: Convert<From, To>): Step<To> {
  const { setup, question } = step;
  return {
    ...(step as Omit<Step<From>, "question">),
    setup: convertSetup(setup, convert) as Step<To>["setup"],
    ...(question && { question: { ...question, reveal: question.reveal && convertSetup(question.reveal, convert) } }),
  };
}

export function convertLesson<From, To>(lesson: Lesson<From>, convert: Convert<From, To>): Lesson<To> {
  return { ...lesson, steps: lesson.steps.map((step) => convertStep(step, convert)) };
}

/** The lesson in the form in which a lesson file stores it. */
export const encodeLesson = (lesson: Lesson): Lesson<ProblemFile> => convertLesson(lesson, encodeProblem);

/** The state in the form in which a link or a state file stores it. */
export function encodeShared(shared: Shared): Shared<ProblemFile> {
  const { setup, lesson } = shared;
  return {
    ...shared,
    setup: convertSetup(setup, encodeProblem) as Shared<ProblemFile>["setup"],
    lesson: typeof lesson === "object" ? encodeLesson(lesson) : lesson,
  };
}
