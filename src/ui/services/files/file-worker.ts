import type { Remote } from "comlink";
import { WorkerHandle } from "../../../workers/worker-handle.ts";
import type { FileWorker } from "./file.worker.ts";

/**
 * Files are read and written in a worker, so that a large file cannot freeze the page and the page does not need to
 * load the validator.
 */
const startFileWorker = (): WorkerHandle<FileWorker> =>
  new WorkerHandle(new Worker(new URL("./file.worker.ts", import.meta.url), { type: "module" }));

let shared: WorkerHandle<FileWorker> | undefined;

export function askFileWorker<Result>(request: (files: Remote<FileWorker>) => Promise<Result>): Promise<Result> {
  if (!shared || shared.stopped) shared = startFileWorker();
  return shared.call(request);
}

/**
 * Runs a request that may take long in a new worker. The worker is terminated when the request ends or `signal` aborts.
 */
export async function askOwnFileWorker<Result>(
  request: (files: Remote<FileWorker>) => Promise<Result>,
  signal: AbortSignal,
): Promise<Result> {
  const worker = startFileWorker();
  signal.addEventListener("abort", () => worker.terminate());
  return worker.call(request).finally(() => worker.terminate());
}
