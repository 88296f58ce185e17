import { expose } from "comlink";

export interface Lifeline {
  /** The name of a lock that the worker holds for as long as it lives. */
  readonly lifeline?: string;
}

/** The worker's side of a `WorkerHandle`. A worker that is killed raises no event, but its locks are released. */
export function serve(api: object): void {
  expose(api);
  // Plain http has no locks, and a sandboxed frame refuses them. Only crashes are noticed there.
  if (!navigator.locks) return;
  const lifeline = `bridge-lab/worker/${crypto.randomUUID()}`;
  const holdForever = (): Promise<never> => new Promise(() => postMessage({ lifeline } satisfies Lifeline));
  navigator.locks.request(lifeline, holdForever).catch(() => undefined);
}
