import type { OpenLesson } from "../../../formats/document.ts";
import { isSame, type Problem } from "../../../problem/problem.ts";
import type { Control, Step } from "../../../teaching/lesson.ts";
import { useDocument } from "./document.ts";

export const useLesson = (): OpenLesson | null => useDocument(({ lesson }) => lesson);
export const useStep = (): Step | undefined => useDocument(({ lesson: open }) => open?.lesson.steps[open.step]);
export const currentLesson = (): OpenLesson | null => useDocument.getState().lesson;

/** Whether the problem is still the student's solution. Once it is edited, their name must not be shown over it. */
export const isAsHandedIn = ({ solution }: OpenLesson, problem: Problem): boolean => isSame(solution, problem);

/** Whether it is a solution under the copy of the task that came with it, which proves nothing. */
export const isUnmarked = ({ student, marked, name }: OpenLesson): boolean => student !== undefined && !marked && !name;

export const isAllowed = (step: Step | undefined, control: Control): boolean =>
  !step || (step.controls?.includes(control) ?? false);

/** Tells whether the open lesson, if any, leaves a control free. */
export function useAllowed(): (control: Control) => boolean {
  const step = useStep();
  return (control) => isAllowed(step, control);
}

export const INTERVAL_CONTROLS = ["guides", "stiffness", "noise", "drift", "timing"] as const;
