import { expose } from "comlink";
import { packedEndpoint } from "./packed-endpoint.ts";

export interface LivenessMessage {
  /** The name of a lock that the worker holds for as long as it lives. */
  readonly lockName?: string;
}

/**
 * The worker's side of a `WorkerHandle`. A worker that is killed raises no event, but its locks are released. So the
 * worker holds a lock, and the page detects its death by waiting for that lock. Calls are answered only once the lock
 * is held, so the page is watching every worker that has answered.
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
 * Takes a lock for the worker's lifetime, and tells the page its name. Plain http has no locks, and a sandboxed frame
 * refuses them. There this resolves without a lock, and the page detects a crashed worker but not a killed one.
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

/**
 * Wraps a progress callback so that it is called only when progress has grown by at least 0.01. Each report from a
 * worker costs a message and a re-render.
 */
export function inHundredths(onProgress?: (share: number) => void): (share: number) => void {
  let reported = 0;
  return (share) => {
    if (share >= reported + 0.01) onProgress?.((reported = share));
  };
}
