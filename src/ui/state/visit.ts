import { create } from "zustand";
import { isSame, type Problem } from "../../problem/problem.ts";
import type { Control, Lesson } from "../../teaching/lesson.ts";

export interface OpenLesson {
  readonly lesson: Lesson;
  /** Its name in the course, if it belongs to it. */
  readonly name?: string;
  readonly step: number;
  /** The student's prediction in this step; −1 if the answer was revealed without one. */
  readonly choice?: number;
  /** Set while looking at a solution that was handed in. */
  readonly student?: string;
  readonly solution?: Problem;
}

/** Whether the problem is still the student's solution. Once it is edited, their name must not be shown over it. */
export const isAsHandedIn = ({ solution }: OpenLesson, problem: Problem): boolean => isSame(solution, problem);

/**
 * A visit shows a link, a lesson or a served file. Nothing is saved meanwhile, so the user's own work is left alone.
 */
export const useVisit = create<{ visiting: boolean; open: OpenLesson | null }>(() => ({ visiting: false, open: null }));

export const beginVisit = (open: OpenLesson | null): void => useVisit.setState({ visiting: true, open });
export const endVisit = (): void => useVisit.setState({ visiting: false, open: null });

/** Records the prediction in the open step, or with `undefined` takes it back. */
export function setChoice(choice?: number): void {
  useVisit.setState(({ open }) => ({ open: open && { ...open, choice } }));
}

/** Tells whether the open lesson, if any, leaves a control free. */
export function useAllowed(): (control: Control) => boolean {
  const step = useVisit(({ open }) => open?.lesson.steps[open.step]);
  return (control) => !step || (step.controls?.includes(control) ?? false);
}

export const isEmbedded = new URLSearchParams(location.search).has("embed");

export const INTERVAL_CONTROLS = ["guides", "stiffness", "noise", "drift", "timing"] as const;
