import { wrap, type Remote } from "comlink";
import { packedEndpoint } from "./packed-endpoint.ts";
import type { LivenessMessage } from "./serve.ts";

export class WorkerStopped extends Error {
  override readonly name = "WorkerStopped";
}

/** A worker whose pending calls fail, instead of hanging, when it crashes, is killed or is ended. */
export class WorkerHandle<Api> {
  private readonly worker: Worker;
  private readonly remote: Remote<Api>;
  private readonly pending = new Set<(reason: Error) => void>();
  private failure?: Error;

  constructor(worker: Worker) {
    this.worker = worker;
    this.remote = wrap<Api>(
      packedEndpoint({
        post: (message, transfer) => worker.postMessage(message, transfer),
        fail: (error) => this.stop(new WorkerStopped(`A background worker could not be reached (${String(error)}).`)),
        listen: (listener) => worker.addEventListener("message", ({ data }) => listener(data)),
      }),
    );
    worker.addEventListener("error", (event) => {
      event.preventDefault();
      this.stop(new WorkerStopped(`A background worker stopped (${event.message ?? "it could not be loaded"}).`));
    });
    worker.addEventListener("message", ({ data: { lockName } }: MessageEvent<LivenessMessage>) => {
      if (!lockName) return;
      void navigator.locks.request(lockName, () => this.stop(new WorkerStopped("A background worker was killed.")));
    });
  }

  get stopped(): boolean {
    return this.failure !== undefined;
  }

  call<Result>(request: (remote: Remote<Api>) => Promise<Result>): Promise<Result> {
    if (this.failure) return Promise.reject(this.failure);
    return new Promise((resolve, reject) => {
      this.pending.add(reject);
      request(this.remote)
        .then(resolve, reject)
        .finally(() => this.pending.delete(reject));
    });
  }

  terminate(): void {
    this.stop(new DOMException("The work was cancelled.", "AbortError"));
  }

  private stop(reason: Error): void {
    this.failure ??= reason;
    this.worker.terminate();
    for (const reject of this.pending) reject(reason);
    this.pending.clear();
  }
}

export const isCancellation = (error: unknown): boolean => error instanceof Error && error.name === "AbortError";
