import { proxy, type Remote } from "comlink";
import { useMemo } from "react";
import { useNewestTask, type Task, type TaskState } from "../../foundation/state/use-newest-task.ts";
import { askOwnFileWorker } from "./file-worker.ts";
import type { FileWorker } from "./file.worker.ts";

export type FileJob<Result> = (files: Remote<FileWorker>, onProgress: (share: number) => void) => Promise<Result>;

/** Runs a job in a new worker, which is terminated when the job changes or the component unmounts. Memoise the job. */
export function useFileJob<Result>(job: FileJob<Result> | null): TaskState<Result> {
  const task = useMemo(
    (): Task<Result> | null =>
      job && ((signal, report) => askOwnFileWorker((files) => job(files, proxy(report)), signal)),
    [job],
  );
  return useNewestTask(task);
}
