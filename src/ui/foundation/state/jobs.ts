/** Long work that has no place of its own to show its progress. The status line lists it, with a way to stop it. */

import { create } from "zustand";
import { untilAborted } from "../../../workers/newest-request.ts";

/** Work that ends sooner than this shows no progress. */
export const SLOW_MILLISECONDS = 700;

export interface Job {
  /** What is being done, such as "Opening cells.json". */
  readonly label: string;
  cancel(): void;
  /** A job that has this stays listed once it is stopped. */
  resume?(): void;
}

interface ListedJob extends Job {
  readonly id: number;
  /** From 0 to 1, if that is known. */
  readonly share?: number;
  readonly stopped?: boolean;
}

export const useJobs = create<{ jobs: readonly ListedJob[]; begun: number }>(() => ({ jobs: [], begun: 0 }));

const jobWith = (id: number): ListedJob | undefined => useJobs.getState().jobs.find((job) => job.id === id);

/** Without a change, it takes the job off the list. */
function update(id: number, change?: Partial<ListedJob>): void {
  if (!jobWith(id)) return;
  useJobs.setState(({ jobs }) => ({
    jobs: jobs.flatMap((job) => (job.id !== id ? job : change ? { ...job, ...change } : [])),
  }));
}

export interface RunningJob {
  report(share: number): void;
  /** Takes it off the list, even if it was stopped. */
  end(): void;
}

/** The job is listed only if it turns out slow. */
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

/** If the user stops the job, the task's signal is aborted, and this rejects whether or not the task has ended. */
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
