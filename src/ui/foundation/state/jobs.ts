/** Long computations that have no progress bar of their own. The status line lists each one with a Stop button. */

import { create } from "zustand";
import { untilAborted } from "../../../workers/newest-request.ts";

/** Work that ends sooner than this shows no progress. */
export const SLOW_MILLISECONDS = 700;

export interface Job {
  /** What is being done, such as "Opening cells.json". */
  readonly label: string;
  cancel(): void;
  /** Restarts the job. If this is defined, a stopped job stays in the status line with a Resume button. */
  resume?(): void;
}

interface ListedJob extends Job {
  readonly id: number;
  /** The job's progress from 0 to 1, if it is known. */
  readonly share?: number;
  readonly stopped?: boolean;
}

export const useJobs = create<{ jobs: readonly ListedJob[]; begun: number }>(() => ({ jobs: [], begun: 0 }));

const jobWith = (id: number): ListedJob | undefined => useJobs.getState().jobs.find((job) => job.id === id);

/** Applies `change` to the job, or removes the job from the list if no change is given. */
function update(id: number, change?: Partial<ListedJob>): void {
  if (!jobWith(id)) return;
  useJobs.setState(({ jobs }) => ({
    jobs: jobs.flatMap((job) => (job.id !== id ? job : change ? { ...job, ...change } : [])),
  }));
}

export interface RunningJob {
  report(share: number): void;
  /** Removes the job from the status line, even if the user had stopped it. */
  end(): void;
}

/** Registers a job. It appears in the status line only if it is still running after `SLOW_MILLISECONDS`. */
export function beginJob(job: Job): RunningJob {
  const id = useJobs.getState().begun + 1;
  useJobs.setState({ begun: id });
  const timer = setTimeout(
    () => useJobs.setState(({ jobs }) => ({ jobs: [...jobs, { ...job, id }] })),
    SLOW_MILLISECONDS,
  );
  return {
    report: (share) => update(id, { share }),
    end() {
      clearTimeout(timer);
      update(id);
    },
  };
}

/**
 * Runs a task as a job. If the user stops the job, the task's signal is aborted and the returned promise rejects at
 * once, without waiting for the task.
 */
export async function asJob<Result>(
  label: string,
  task: (signal: AbortSignal, report: RunningJob["report"]) => Promise<Result>,
): Promise<Result> {
  const controller = new AbortController();
  const { signal } = controller;
  const job = beginJob({ label, cancel: () => controller.abort() });
  return untilAborted(task(signal, job.report), signal).finally(job.end);
}

export function cancelJob(id: number): void {
  const job = jobWith(id);
  update(id, job?.resume && { stopped: true });
  job?.cancel();
}

export function resumeJob(id: number): void {
  const job = jobWith(id);
  update(id);
  job?.resume?.();
}
