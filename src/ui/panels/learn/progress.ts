/** The progress of the current or last learning run, whether the Learn button or Keep learning started it. */

import { create } from "zustand";
import type { Losses } from "../../../math/learning/loss.ts";
import type { Protocol } from "../../../math/model.ts";
import { messageOf } from "../../../problem/input-error.ts";
import { isSame, isSameModel, type Problem } from "../../../problem/problem.ts";
import { WorkerHandle } from "../../../workers/worker-handle.ts";
import { currentProblem } from "../../foundation/state/document.ts";
import { notify } from "../../foundation/state/notices.ts";
import type { LearningJob, Progress } from "./learner.worker.ts";

export interface RunRecord extends Partial<Pick<Progress, "bestLosses" | "shares" | "verdicts" | "risks" | "advice">> {
  readonly history: readonly Losses[];
}

interface Learning {
  /** `following` means that Keep learning is running. `running` and `paused` refer to a run of the Learn button. */
  readonly phase: "idle" | "running" | "paused" | "following";
  readonly run: RunRecord;
  /**
   * Each finished run and its problem, keyed by the protocol that the run produced. When undo or redo returns to that
   * protocol, the run's results are shown again.
   */
  readonly outcomes: WeakMap<Protocol, { readonly problem: Problem; readonly run: RunRecord }>;
}

const NO_RUN: RunRecord = { history: [] };

export const useLearning = create<Learning>(() => ({ phase: "idle", run: NO_RUN, outcomes: new WeakMap() }));

/** Whether learning would give the same result for both problems. */
export const isSameTask = (a: Problem, b: Problem): boolean => isSameModel(a, b) && isSame(a.learning, b.learning);

/** The run in progress. If there is none, the finished run that produced this problem, or else an empty record. */
export function useRunRecord(problem: Problem): RunRecord {
  const { phase, run, outcomes } = useLearning();
  if (phase !== "idle") return run;
  const outcome = outcomes.get(problem.protocol);
  return outcome && isSameTask(problem, outcome.problem) ? outcome.run : NO_RUN;
}

export const setPhase = (phase: Learning["phase"]): void => useLearning.setState({ phase });

export const beginRun = (): void => useLearning.setState({ phase: "running", run: NO_RUN });

/** Adds a report from the worker to the run's record. With `anew`, the report starts a new history of losses. */
export function recordProgress({ losses, bestLosses, shares, verdicts, risks, advice }: Progress, anew = false): void {
  const history = anew ? losses : [...useLearning.getState().run.history, ...losses];
  useLearning.setState({ run: { history, bestLosses, shares, verdicts, risks, advice } });
}

/** Records that the current run has finished, and that its result is the problem on the screen. */
export function recordOutcome(): void {
  const { run, outcomes } = useLearning.getState();
  const problem = currentProblem();
  useLearning.setState({ phase: "idle", outcomes: outcomes.set(problem.protocol, { problem, run }) });
}

export const startLearner = (): WorkerHandle<LearningJob> =>
  new WorkerHandle(new Worker(new URL("./learner.worker.ts", import.meta.url), { type: "module" }));

export function reportFailure(error: unknown): void {
  const title = "Learning stopped, with the best protocol so far.";
  notify({ topic: "learning", kind: "error", title, lines: [messageOf(error)] });
}
