import { expose } from "comlink";

export interface LivenessMessage {
  /** The name of a lock that the worker holds for as long as it lives. */
  readonly lockName?: string;
}

/** The worker's side of a `WorkerHandle`. A worker that is killed raises no event, but its locks are released. */
export function serve(api: object): void {
  expose(api);
  // Plain http has no locks, and a sandboxed frame refuses them. Only crashes are noticed there.
  if (!navigator.locks) return;
  const lockName = `bridge-lab/worker/${crypto.randomUUID()}`;
  const holdForever = (): Promise<never> => new Promise(() => postMessage({ lockName } satisfies LivenessMessage));
  navigator.locks.request(lockName, holdForever).catch(() => undefined);
}
