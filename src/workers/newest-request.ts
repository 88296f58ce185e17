import { isCancellation } from "./worker-handle.ts";

export interface RequestHandler<Request> {
  /** Does the work. The signal is aborted by the queue's `abort`, and at the latest when the work has ended. */
  serve(request: Request, signal: AbortSignal): Promise<void>;
  /** Called for every failure of `serve` except a cancellation. */
  onError(error: unknown, request: Request): void;
  onIdle?(): void;
}

/** Serves one request at a time. Of the requests that arrive meanwhile, only the newest is served next. */
export class NewestRequestQueue<Request extends object> {
  running?: Request;
  waiting?: Request;
  private controller?: AbortController;

  constructor(private readonly handler: RequestHandler<Request>) {}

  /** Replaces the waiting request, or withdraws it if none is given. The running request goes on. */
  submit(request: Request | undefined): void {
    this.waiting = request;
    if (request && !this.running) void this.drain();
  }

  /** Aborts the signal of the request that is running now. The next request still waits until `serve` has ended. */
  abort(delayMilliseconds = 0): void {
    const { controller } = this;
    if (delayMilliseconds > 0) setTimeout(() => controller?.abort(), delayMilliseconds);
    else controller?.abort();
  }

  /** Withdraws the waiting request and aborts the running request. */
  cancel(): void {
    this.submit(undefined);
    this.abort();
  }

  private async drain(): Promise<void> {
    while ((this.running = this.waiting)) {
      this.waiting = undefined;
      this.controller = new AbortController();
      try {
        await this.handler.serve(this.running, this.controller.signal);
      } catch (error) {
        if (!isCancellation(error)) this.handler.onError(error, this.running);
      }
      this.controller.abort();
    }
    this.handler.onIdle?.();
  }
}

export const delay = (milliseconds: number): Promise<void> =>
  new Promise((resolve) => setTimeout(resolve, milliseconds));

/** Rejects as soon as the signal is aborted, even if the work has not ended. */
export function untilAborted<Result>(work: Promise<Result>, signal: AbortSignal): Promise<Result> {
  return new Promise((resolve, reject) => {
    signal.addEventListener("abort", () => reject(signal.reason));
    work.then(resolve, reject);
    signal.throwIfAborted();
  });
}
