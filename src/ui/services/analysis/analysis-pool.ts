import type { Remote } from "comlink";
import { shallow } from "zustand/shallow";
import type { BridgeProblem } from "../../../math/model.ts";
import { delay } from "../../../workers/newest-request.ts";
import { WorkerHandle, WorkerStopped } from "../../../workers/worker-handle.ts";
import { documentSignal } from "../../foundation/state/document.ts";
import { reportRestart } from "../../foundation/state/notices.ts";
import type { AnalysisWorker } from "./analysis-worker.ts";

interface Question<Result> {
  readonly problem: BridgeProblem;
  /** Whether the question must keep up with the pointer. Quick questions have their own workers. */
  readonly quick?: boolean;
  readonly ask: (worker: Remote<AnalysisWorker>) => Promise<Result>;
}

interface PooledWorker {
  readonly handle: WorkerHandle<AnalysisWorker>;
  readonly quick?: boolean;
  /** The problem that the worker has solved, or is solving. */
  problem?: BridgeProblem;
  /**
   * Set while the worker is answering a question. `wait` resolves when the answer arrives or the question counts as
   * slow.
   */
  busy?: { readonly wait: Promise<unknown>; isSlow: boolean };
}

/** A question that has run this long is slow, and other questions go to another worker instead of waiting for it. */
const SLOW_AFTER_MILLISECONDS = { quick: 50, other: 100 };
/**
 * The most idle workers to keep, counted separately for quick questions and for the others. Two workers can keep the
 * solved bridges of both protocols A and B.
 */
const MAX_IDLE_WORKERS = 2;

/**
 * The analysis workers of one document. Each worker keeps the last bridge that it solved. The only way to cancel a
 * question is to terminate its worker, so a worker handles one question at a time, and no other answer is lost.
 */
export class AnalysisPool {
  private workers: PooledWorker[] = [];

  constructor(
    /** Ends every worker when it is aborted. */
    readonly lifetime: AbortSignal,
  ) {
    lifetime.addEventListener("abort", () => this.workers.splice(0).forEach(({ handle }) => handle.terminate()));
  }

  /** The signal cancels the question. If the worker crashes, the question is asked once more. */
  ask<Result>(question: Question<Result>, signal: AbortSignal): Promise<Result> {
    return this.askOnce(question, signal).catch((error: unknown) => {
      if (!(error instanceof WorkerStopped)) throw error;
      reportRestart(error);
      return this.askOnce(question, signal);
    });
  }

  private async askOnce<Result>(question: Question<Result>, signal: AbortSignal): Promise<Result> {
    this.lifetime.throwIfAborted();
    signal.throwIfAborted();
    const worker = this.choose(question);
    if (worker.busy) return worker.busy.wait.then(() => this.askOnce(question, signal));
    const end = (): void => worker.handle.terminate();
    signal.addEventListener("abort", end);
    const answer = answerOn(worker, question).finally(() => {
      signal.removeEventListener("abort", end);
      worker.busy = undefined;
      if (this.workersFor(question.quick).filter(({ busy }) => !busy).length > MAX_IDLE_WORKERS) end();
    });
    const turnsSlow = delay(SLOW_AFTER_MILLISECONDS[question.quick ? "quick" : "other"]);
    const busy = { wait: Promise.race([Promise.allSettled([answer]), turnsSlow]), isSlow: false };
    void turnsSlow.then(() => (busy.isSlow = true));
    worker.busy = busy;
    return answer;
  }

  /**
   * Prefers a worker that has already solved the problem, and then an idle worker. A new worker is started only if
   * there are none, or if all are busy with slow questions.
   */
  private choose({ problem, quick }: Question<unknown>): PooledWorker {
    const usable = this.workersFor(quick).filter(({ busy }) => !busy?.isSlow);
    const solved = usable.filter((worker) => shallow(worker.problem, problem));
    const candidates = solved.length > 0 ? solved : usable;
    if (candidates.length > 0) return candidates.find(({ busy }) => !busy) ?? candidates[0];
    const thread = new Worker(new URL("./analysis.worker.ts", import.meta.url), { type: "module" });
    const worker = { handle: new WorkerHandle<AnalysisWorker>(thread), quick };
    this.workers.push(worker);
    return worker;
  }

  private workersFor(quick?: boolean): PooledWorker[] {
    this.workers = this.workers.filter(({ handle }) => !handle.stopped);
    return this.workers.filter((worker) => !worker.quick === !quick);
  }
}

async function answerOn<Result>(worker: PooledWorker, { problem, ask }: Question<Result>): Promise<Result> {
  // Compare field by field, because each panel builds its own problem object from the same field values.
  if (!shallow(worker.problem, problem)) {
    worker.problem = problem;
    await worker.handle
      .call((remote) => remote.load(problem))
      .catch((error: unknown) => {
        worker.problem = undefined;
        throw error;
      });
  }
  return worker.handle.call(ask);
}

let pool: AnalysisPool | undefined;

export const poolOfOpenDocument = (): AnalysisPool =>
  pool?.lifetime === documentSignal() ? pool : (pool = new AnalysisPool(documentSignal()));
