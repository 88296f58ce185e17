import { wrap, type Endpoint, type Remote } from "comlink";
import { packedEndpoint } from "./packed-endpoint.ts";
import type { LivenessMessage } from "./serve.ts";

export class WorkerStopped extends Error {
  override readonly name = "WorkerStopped";
}

/**
 * The endpoint's references to its worker and handle, which are cleared when the worker stops. Comlink keeps an
 * endpoint for as long as its proxy lives. These references would keep the proxy alive in turn, so neither could be
 * garbage-collected.
 */
interface Link {
  worker?: Worker;
  fail?: (error: unknown) => void;
}

const endpointOver = (link: Link): Endpoint =>
  packedEndpoint({
    post: (message, transfer) => link.worker?.postMessage(message, transfer),
    fail: (error) => link.fail?.(error),
    listen: (listener) => link.worker?.addEventListener("message", ({ data }) => listener(data)),
  });

/**
 * A handle on a worker. Pending calls reject, instead of hanging, if the worker crashes, is killed or is terminated.
 */
export class WorkerHandle<Api> {
  private readonly link: Link;
  private readonly remote: Remote<Api>;
  private readonly pending = new Set<(reason: Error) => void>();
  private failure?: Error;

  constructor(private readonly worker: Worker) {
    this.link = {
      worker,
      fail: (error) => this.stop(new WorkerStopped(`A background worker could not be reached (${String(error)}).`)),
    };
    this.remote = wrap<Api>(endpointOver(this.link));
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
    this.link.worker = this.link.fail = undefined;
    for (const reject of this.pending) reject(reason);
    this.pending.clear();
  }
}

export const isCancellation = (error: unknown): boolean => error instanceof Error && error.name === "AbortError";
