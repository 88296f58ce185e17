import { useEffect, useState } from "react";
import { messageOf } from "../../../problem/input-error.ts";
import { NewestRequestQueue, untilAborted } from "../../../workers/newest-request.ts";

export interface TaskState<Result> {
  readonly result?: Result;
  readonly error?: string;
  /** From 0 to 1. */
  readonly progress?: number;
  readonly busy: boolean;
  /** The result of an earlier task, to show until this task has its own. */
  readonly previous?: Result;
}

/** The signal is aborted when the task is replaced or has ended, and is the cue to release what the task holds. */
export type Task<Result> = (
  signal: AbortSignal,
  report: (progress: number, resultSoFar?: Result) => void,
) => Promise<Result>;

/** Runs a task until it is replaced or its component goes. Memoise the task: a new function is a new task. */
export function useNewestTask<Result>(task: Task<Result> | null): TaskState<Result> {
  const [state, setState] = useState<TaskState<Result> & { task?: Task<Result> }>({ busy: false });
  const [queue] = useState(() => {
    const update = (task: Task<Result>, news: TaskState<Result>): void =>
      setState((old) =>
        old.task === task ? { ...old, ...news } : { ...news, task, previous: old.result ?? old.previous },
      );
    return new NewestRequestQueue<Task<Result>>({
      async serve(task, signal) {
        const work = task(
          signal,
          (progress, result) => signal.aborted || update(task, { busy: true, progress, result }),
        );
        update(task, { busy: false, result: await untilAborted(work, signal), error: undefined });
      },
      onError: (error, task) => update(task, { busy: false, error: messageOf(error) }),
    });
  });
  useEffect(() => {
    queue.submit(task ?? undefined);
    return () => queue.cancel();
  }, [queue, task]);
  return state.task === task ? state : { busy: task !== null, previous: state.result ?? state.previous };
}
