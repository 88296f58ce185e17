import type { Remote } from "comlink";
import { WorkerHandle } from "../../gpu/worker-handle.ts";
import type { Clerk } from "./clerk.worker.ts";

let worker: WorkerHandle<Clerk> | undefined;

/** Files are read and written in a worker, which keeps a large one from freezing the page and the validator out of it. */
export function askClerk<Result>(request: (clerk: Remote<Clerk>) => Promise<Result>): Promise<Result> {
  if (!worker || worker.stopped)
    worker = new WorkerHandle(new Worker(new URL("./clerk.worker.ts", import.meta.url), { type: "module" }));
  return worker.call(request);
}
