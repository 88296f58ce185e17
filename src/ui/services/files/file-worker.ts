import type { Remote } from "comlink";
import { WorkerHandle } from "../../../workers/worker-handle.ts";
import type { FileWorker } from "./file.worker.ts";

/**
 * Files are read and written in a worker. A large one then cannot freeze the page, and the page need not load the
 * validator.
 */
const startFileWorker = (): WorkerHandle<FileWorker> =>
  new WorkerHandle(new Worker(new URL("./file.worker.ts", import.meta.url), { type: "module" }));

let shared: WorkerHandle<FileWorker> | undefined;

export function askFileWorker<Result>(request: (files: Remote<FileWorker>) => Promise<Result>): Promise<Result> {
  if (!shared || shared.stopped) shared = startFileWorker();
  return shared.call(request);
}

/** For work that may be long: it gets a worker of its own, which ends with the work or with the signal. */
export async function askOwnFileWorker<Result>(
  request: (files: Remote<FileWorker>) => Promise<Result>,
  signal: AbortSignal,
): Promise<Result> {
  const worker = startFileWorker();
  signal.addEventListener("abort", () => worker.terminate());
  return worker.call(request).finally(() => worker.terminate());
}
