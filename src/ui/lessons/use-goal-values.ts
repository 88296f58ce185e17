import { useMemo } from "react";
import type { Goal } from "../../teaching/lesson.ts";
import type { Question } from "../analysis/analysis-queue.ts";
import { useAnalysis, type Analysis } from "../analysis/use-analysis.ts";
import { useWork } from "../state/document.ts";
import { useBridgeProblem } from "../state/run.ts";

const REST_MILLISECONDS = 100;

/** The goals' figures for the present problem, live. */
export function useGoalValues(goals: readonly Goal[]): Analysis<(number | null)[]> {
  const problem = useBridgeProblem("current");
  const { objective, blocks, simulation } = useWork((work) => work.problem);
  const question = useMemo(
    (): Question<(number | null)[]> => ({
      problem,
      ask: (analyst) => analyst.goals({ objective, blocks, simulation }, goals),
    }),
    [problem, objective, blocks, simulation, goals],
  );
  return useAnalysis(question, REST_MILLISECONDS);
}
