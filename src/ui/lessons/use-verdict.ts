import { useMemo } from "react";
import { meets } from "../../teaching/goals.ts";
import type { Control, Goal, Step } from "../../teaching/lesson.ts";
import { lockedChanges } from "../../teaching/locks.ts";
import { useDocument } from "../state/document.ts";
import { useGoalValues } from "./use-goal-values.ts";

export interface Verdict {
  /** One per goal, once they have been measured. */
  readonly values: readonly (number | null)[];
  readonly changes: readonly Control[];
  readonly met: boolean;
  /** Whether the values belong to an earlier edit. */
  readonly stale: boolean;
  readonly error?: string;
}

const NO_GOALS: readonly Goal[] = [];

/** How the present problem stands to the step's goals and locks, live. */
export function useVerdict(step: Step): Verdict {
  const { goals = NO_GOALS } = step;
  const problem = useDocument((state) => state.problem);
  const { result, stale, error } = useGoalValues(goals, step);
  const values = (!error && result) || [];
  const changes = useMemo(() => lockedChanges(step, problem), [step, problem]);
  const met = goals.length > 0 && changes.length === 0 && goals.every((goal, i) => meets(goal, values[i] ?? null));
  return { values, changes, met, stale, error };
}
