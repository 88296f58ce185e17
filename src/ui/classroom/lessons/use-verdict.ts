import { useMemo } from "react";
import { measuredBy, meets } from "../../../teaching/goals.ts";
import { usesProbe, type Control, type Goal, type Step } from "../../../teaching/lesson.ts";
import { lockedChanges } from "../../../teaching/locks.ts";
import { useDocument } from "../../foundation/state/document.ts";
import { useBridgeProblem } from "../../foundation/state/run.ts";
import { pinnedProbe, useView } from "../../foundation/state/view.ts";
import { useAnalysis, type Analysis } from "../../services/analysis/use-analysis.ts";

const THROTTLE_MILLISECONDS = 100;

/**
 * Measures each goal's metric on the current problem, after every edit. Memoise `goals`. Pass `step` if the problem is
 * an attempt at that lesson step, so that it is measured by the step's rules.
 */
export function useGoalValues(goals: readonly Goal[], step?: Step): Analysis<(number | null)[]> {
  const problem = useBridgeProblem("current");
  const { objective, blocks, simulation } = useDocument((state) => state.problem);
  const probe = useView((view) => (usesProbe(goals) ? pinnedProbe(view) : undefined));
  return useAnalysis(
    () => {
      const own = { objective, blocks, simulation };
      const measured = step ? measuredBy(step, own) : own;
      return goals.length > 0
        ? { label: "Checking the goals", problem, quick: true, ask: (worker) => worker.goals(measured, goals, probe) }
        : null;
    },
    [problem, objective, blocks, simulation, goals, step, probe],
    THROTTLE_MILLISECONDS,
  );
}

export interface Verdict {
  /** The measured value of each goal. The list is empty until the goals have been measured. */
  readonly values: readonly (number | null)[];
  readonly changes: readonly Control[];
  readonly met: boolean;
  /** Whether the values belong to an earlier edit. */
  readonly stale: boolean;
  readonly error?: string;
}

const NO_GOALS: readonly Goal[] = [];

/** Checks, after every edit, whether the problem meets the step's goals and leaves its locked settings unchanged. */
export function useVerdict(step: Step): Verdict {
  const { goals = NO_GOALS } = step;
  const problem = useDocument((state) => state.problem);
  const { result, stale, error } = useGoalValues(goals, step);
  const values = (!error && result) || [];
  const changes = useMemo(() => lockedChanges(step, problem), [step, problem]);
  const met = goals.length > 0 && changes.length === 0 && goals.every((goal, i) => meets(goal, values[i] ?? null));
  return { values, changes, met, stale, error };
}
