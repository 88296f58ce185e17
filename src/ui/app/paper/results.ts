import { create } from "zustand";
import { messageOf } from "../../../problem/input-error.ts";
import {
  CORRIDORS,
  H1_A,
  H1_B,
  h1Key,
  type CorridorName,
  type CorridorResult,
  type H1Result,
} from "../../../teaching/paper/experiments.ts";
import { isCancellation, WorkerHandle } from "../../../workers/worker-handle.ts";
import type { Experiments } from "./paper.worker.ts";

interface Results {
  readonly corridors: Partial<Record<CorridorName, CorridorResult>>;
  /** The results of the H1 runs, keyed by `h1Key`. */
  readonly h1: Readonly<Record<string, H1Result>>;
  readonly running: boolean;
  readonly error?: string;
}

const H1_RUNS = [...new Map([...H1_A, ...H1_B].map((h1) => [h1Key(h1), h1])).values()];
export const RUN_COUNT = Object.keys(CORRIDORS).length + H1_RUNS.length;
const MAX_WORKERS = 4;

/** The results are stored outside the paper page, so they are still there after the user opens a figure in the lab. */
export const useResults = create<Results>(() => ({ corridors: {}, h1: {}, running: false }));

export const doneCount = ({ corridors, h1 }: Results): number => Object.keys(corridors).length + Object.keys(h1).length;

let workers: WorkerHandle<Experiments>[] = [];

export function cancel(): void {
  for (const worker of workers) worker.terminate();
  useResults.setState({ running: false });
}

export async function recompute(): Promise<void> {
  cancel();
  useResults.setState({ corridors: {}, h1: {}, running: true, error: undefined });
  const jobs = [
    ...(Object.keys(CORRIDORS) as CorridorName[]).map((name) => async (worker: WorkerHandle<Experiments>) => {
      const result = await worker.call((experiments) => experiments.runCorridor(name));
      useResults.setState(({ corridors }) => ({ corridors: { ...corridors, [name]: result } }));
    }),
    ...H1_RUNS.map((run) => async (worker: WorkerHandle<Experiments>) => {
      const result = await worker.call((experiments) => experiments.runH1(run));
      useResults.setState(({ h1 }) => ({ h1: { ...h1, [h1Key(run)]: result } }));
    }),
  ];
  const length = Math.min(navigator.hardwareConcurrency || 1, MAX_WORKERS);
  workers = Array.from(
    { length },
    () => new WorkerHandle(new Worker(new URL("./paper.worker.ts", import.meta.url), { type: "module" })),
  );
  try {
    await Promise.all(
      workers.map(async (worker) => {
        for (let job = jobs.shift(); job; job = jobs.shift()) await job(worker);
      }),
    );
  } catch (error) {
    if (isCancellation(error)) return;
    useResults.setState({ error: messageOf(error) });
  }
  cancel();
}
