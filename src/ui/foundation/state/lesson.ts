import type { OpenLesson } from "../../../formats/document.ts";
import { isSame, type Problem } from "../../../problem/problem.ts";
import type { Control, Step } from "../../../teaching/lesson.ts";
import { useDocument } from "./document.ts";

export const useLesson = (): OpenLesson | null => useDocument(({ lesson }) => lesson);
export const useStep = (): Step | undefined => useDocument(({ lesson: open }) => open?.lesson.steps[open.step]);
export const currentLesson = (): OpenLesson | null => useDocument.getState().lesson;

/**
 * Whether the problem still equals the solution that was handed in. An edited problem must not carry the student's
 * name.
 */
export const isAsHandedIn = ({ solution }: OpenLesson, problem: Problem): boolean => isSame(solution, problem);

/**
 * Whether a hand-in is open with the student's own copy of the task. The student could have changed that copy, so
 * meeting its goals proves nothing.
 */
export const isUnmarked = ({ student, marked, name }: OpenLesson): boolean => student !== undefined && !marked && !name;

export const isAllowed = (step: Step | undefined, control: Control): boolean =>
  !step || (step.controls?.includes(control) ?? false);

/**
 * Returns a function that tells whether the open lesson allows a control. Outside a lesson, every control is allowed.
 */
export function useAllowed(): (control: Control) => boolean {
  const step = useStep();
  return (control) => isAllowed(step, control);
}

export const INTERVAL_CONTROLS = ["guides", "stiffness", "noise", "drift", "timing"] as const;
