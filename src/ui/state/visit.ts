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

/** A student's name stands only over what the student handed in. */
export const isAsHandedIn = ({ solution }: OpenLesson, problem: Problem): boolean => isSame(solution, problem);

/** A link, a lesson or a served file is visited: the visitor's own saved work is left alone until they say otherwise. */
export const useVisit = create<{ visiting: boolean; open: OpenLesson | null }>(() => ({ visiting: false, open: null }));

export function useAllowed(): (control: Control) => boolean {
  const step = useVisit(({ open }) => open?.lesson.steps[open.step]);
  return (control) => !step || (step.controls?.includes(control) ?? false);
}

export const isEmbedded = new URLSearchParams(location.search).has("embed");

export const INTERVAL_CONTROLS = ["guides", "stiffness", "noise", "drift", "timing"] as const;
