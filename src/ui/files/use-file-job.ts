import { proxy, type Remote } from "comlink";
import { useEffect, useState } from "react";
import { messageOf } from "../../problem/input-error.ts";
import { isCancellation } from "../../workers/worker-handle.ts";
import { askOwnFileWorker } from "./file-worker.ts";
import type { FileWorker } from "./file.worker.ts";

export type FileJob<Result> = (files: Remote<FileWorker>, onProgress: (share: number) => void) => Promise<Result>;

export interface JobState<Result> {
  readonly result?: Result;
  readonly error?: string;
  /** From 0 to 1. */
  readonly progress?: number;
  readonly busy: boolean;
  /** The result of an earlier job, to show until this one has its own. */
  readonly previous?: Result;
}

/** Runs a job in a worker of its own, which is ended when the job changes or its component goes. Memoise the job. */
export function useFileJob<Result>(job: FileJob<Result> | null): JobState<Result> {
  const [state, setState] = useState<JobState<Result> & { job?: FileJob<Result> }>({ busy: false });
  useEffect(() => {
    if (!job) return;
    const controller = new AbortController();
    const update = (next: JobState<Result>): void =>
      setState((last) =>
        last.job === job && !last.busy && next.busy ? last : { ...next, job, previous: last.result ?? last.previous },
      );
    const onProgress = proxy(
      (progress: number) => void (controller.signal.aborted || update({ busy: true, progress })),
    );
    askOwnFileWorker((files) => job(files, onProgress), controller.signal).then(
      (result) => update({ busy: false, result }),
      (error: unknown) => isCancellation(error) || update({ busy: false, error: messageOf(error) }),
    );
    return () => controller.abort();
  }, [job]);
  return state.job === job ? state : { busy: job !== null, previous: state.result ?? state.previous };
}
