import { expose } from "comlink";
import { onTestFinished, vi } from "vitest";
import { packedEndpoint } from "../../src/workers/packed-endpoint.ts";

/**
 * Replaces `Worker` by a stand-in that serves `createApi()` in this thread, and makes the clock fake. Messages need no
 * real time, so `elapse` delivers them all. Returns the list of the workers that get started.
 */
export function standInWorkers(createApi) {
  const workers = [];
  class Worker extends EventTarget {
    ended = false;
    api = createApi();
    constructor() {
      super();
      workers.push(this);
      const post = (data) => this.send(() => this.dispatchEvent(new MessageEvent("message", { data })));
      expose(this.api, packedEndpoint({ post, listen: (listener) => (this.receive = listener) }));
    }
    send = (deliver) => queueMicrotask(() => this.ended || deliver());
    postMessage = (message) => this.send(() => this.receive(message));
    terminate = () => (this.ended = true);
    crash = () => this.dispatchEvent(Object.assign(new Event("error"), { message: "out of memory" }));
  }
  vi.stubGlobal("Worker", Worker);
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout", "performance"] });
  onTestFinished(() => void vi.useRealTimers().unstubAllGlobals());
  return workers;
}

export const elapse = (milliseconds = 0) => vi.advanceTimersByTimeAsync(milliseconds);
