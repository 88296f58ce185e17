import { useEffect, useState } from "react";
import { messageOf } from "../../../problem/input-error.ts";
import { NewestRequestQueue, untilAborted } from "../../../workers/newest-request.ts";

export interface TaskState<Result> {
  readonly result?: Result;
  readonly error?: string;
  /** From 0 to 1. */
  readonly progress?: number;
  readonly busy: boolean;
  /** The result of an earlier task, to show until the current task has a result. */
  readonly previous?: Result;
}

/**
 * An asynchronous task. `signal` is aborted when the task is replaced or has ended, and the task should then release
 * its resources.
 */
export type Task<Result> = (
  signal: AbortSignal,
  report: (progress: number, resultSoFar?: Result) => void,
) => Promise<Result>;

/** Runs a task until it is replaced or the component unmounts. Memoise the task, because a new function restarts it. */
export function useNewestTask<Result>(task: Task<Result> | null): TaskState<Result> {
  const [state, setState] = useState<TaskState<Result> & { task?: Task<Result> }>({ busy: false });
  const [queue] = useState(() => {
    const update = (task: Task<Result>, change: TaskState<Result>): void =>
      setState((old) =>
        old.task === task ? { ...old, ...change } : { ...change, task, previous: old.result ?? old.previous },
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
