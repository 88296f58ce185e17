import { MessageChannel, Worker } from "node:worker_threads";
import { wrap, type Endpoint, type Remote } from "comlink";
import { messageOf } from "../problem/input-error.ts";
import type { Simulator, ThreadTask } from "./simulate.worker.ts";

const failure = (cause: unknown): Error =>
  new Error(
    `A thread of the simulation failed (${messageOf(cause)}). If memory ran out, ask for fewer --threads or --particles.`,
    { cause },
  );

/**
 * A running `simulate.worker.ts`. If the worker stops, pending and later calls are rejected, so that none waits for
 * ever.
 */
export class SimulationThread {
  private readonly worker: Worker;
  private readonly simulator: Remote<Simulator>;
  private readonly waiting = new Set<(cause: unknown) => void>();
  private stoppedBy?: unknown;

  constructor(task: ThreadTask, onProgress: (share: number) => void) {
    const { port1, port2 } = new MessageChannel();
    this.worker = new Worker(new URL("simulate.worker.js", import.meta.url), {
      workerData: { ...task, port: port2 },
      transferList: [port2],
    });
    // Node's ports are event targets, as a browser's are, though their types differ.
    this.simulator = wrap<Simulator>(port1 as unknown as Endpoint);
    const stopped = (cause: unknown): void => {
      this.stoppedBy ??= cause;
      for (const fail of this.waiting) fail(this.stoppedBy);
    };
    this.worker.on("message", onProgress).on("error", stopped);
    this.worker.on("exit", (status) => stopped(`it ended with status ${status}`));
  }

  call<Result>(method: (simulator: Remote<Simulator>) => Promise<Result>): Promise<Result> {
    const result = new Promise<Result>((resolve, reject) => {
      const fail = (cause: unknown): void => reject(failure(cause));
      if (this.stoppedBy !== undefined) return fail(this.stoppedBy);
      this.waiting.add(fail);
      void method(this.simulator)
        .then(resolve, fail)
        .finally(() => this.waiting.delete(fail));
    });
    // Calls are queued in advance. After one fails, the rest are never awaited, and must not count as unhandled
    // rejections.
    result.catch(() => undefined);
    return result;
  }

  async stop(): Promise<void> {
    await this.worker.terminate();
  }
}
