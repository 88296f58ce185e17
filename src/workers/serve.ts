import { expose } from "comlink";
import { packedEndpoint } from "./packed-endpoint.ts";

export interface LivenessMessage {
  /** The name of a lock that the worker holds for as long as it lives. */
  readonly lockName?: string;
}

/**
 * The worker's side of a `WorkerHandle`. A worker that is killed raises no event, but its locks are released, so it
 * holds one for the page to wait on. Calls wait for that lock, so any worker that has answered once is being watched.
 */
export function serve(api: object): void {
  const watched = holdLivenessLock();
  const endpoint = packedEndpoint({
    post: (message, transfer) => postMessage(message, { transfer }),
    fail: (error) => reportError(error),
    listen: (listener) => addEventListener("message", ({ data }) => void watched.then(() => listener(data))),
  });
  expose(api, endpoint);
}

/**
 * Plain http has no locks, and a sandboxed frame refuses them. There it resolves without one, and only crashes show.
 */
function holdLivenessLock(): Promise<void> {
  if (!navigator.locks) return Promise.resolve();
  const lockName = `bridge-lab/worker/${crypto.randomUUID()}`;
  return new Promise((resolve) => {
    const holdForever = (): Promise<never> =>
      new Promise(() => {
        postMessage({ lockName } satisfies LivenessMessage);
        resolve();
      });
    navigator.locks.request(lockName, holdForever).catch(() => resolve());
  });
}

/** Passes a share on only once it has grown by a hundredth. Each report from a worker is a message, and a new render. */
export function inHundredths(onProgress?: (share: number) => void): (share: number) => void {
  let reported = 0;
  return (share) => {
    if (share >= reported + 0.01) onProgress?.((reported = share));
  };
}
