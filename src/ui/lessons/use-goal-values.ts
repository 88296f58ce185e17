import { useMemo } from "react";
import type { Goal } from "../../teaching/lesson.ts";
import type { AnalysisRequest } from "../analysis/analysis-queue.ts";
import { useAnalysis, type Analysis } from "../analysis/use-analysis.ts";
import { useDocument } from "../state/document.ts";
import { useBridgeProblem } from "../state/run.ts";

const THROTTLE_MILLISECONDS = 100;

/** The goals' figures for the present problem, live. */
export function useGoalValues(goals: readonly Goal[]): Analysis<(number | null)[]> {
  const problem = useBridgeProblem("current");
  const { version, objective, blocks, simulation } = useDocument((state) => state.problem);
  const request = useMemo(
    (): AnalysisRequest<(number | null)[]> => ({
      problem,
      ask: (worker) => worker.goals({ version, objective, blocks, simulation }, goals),
    }),
    [problem, version, objective, blocks, simulation, goals],
  );
  return useAnalysis(request, THROTTLE_MILLISECONDS);
}
