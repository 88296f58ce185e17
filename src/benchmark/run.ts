import { WorkerHandle } from "../workers/worker-handle.ts";
import type { Benchmark } from "./cases.worker.ts";
import type { Result } from "./measure.ts";

/** Runs every case in a worker, and reports each result as it comes. Rejects with an AbortError if it is cancelled. */
export async function runBenchmark(onResult: (result: Result) => void, signal: AbortSignal): Promise<void> {
  const worker = new WorkerHandle<Benchmark>(
    new Worker(new URL("./cases.worker.ts", import.meta.url), { type: "module" }),
  );
  const next = (): Promise<Result | undefined> => worker.call((benchmark) => benchmark.next());
  signal.addEventListener("abort", () => worker.terminate());
  try {
    for (let result = await next(); result; result = await next()) onResult(result);
  } finally {
    worker.terminate();
  }
}
