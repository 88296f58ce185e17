import type { Remote } from "comlink";
import { clamp } from "../../math/linalg/vector.ts";
import type { BridgeProblem } from "../../math/model.ts";
import { messageOf } from "../../problem/input-error.ts";
import { isLarge } from "../../problem/limits.ts";
import { isCancellation, WorkerHandle, WorkerStopped } from "../../workers/worker-handle.ts";
import { useDocument } from "../state/document.ts";
import { beginJob, type RunningJob } from "../state/jobs.ts";
import { reportRestart } from "../state/notices.ts";
import type { AnalysisWorker } from "./analysis-worker.ts";

export interface AnalysisRequest<Result> {
  /** What is being done, for the status line if it takes long. */
  readonly label: string;
  readonly problem: BridgeProblem;
  /** `report` shows the share of the work that is done. */
  readonly ask: (worker: Remote<AnalysisWorker>, report: RunningJob["report"]) => Promise<Result>;
}

export interface AnalysisResponse<Result> {
  readonly request: AnalysisRequest<Result>;
  readonly result?: Result;
  readonly error?: string;
}

/** Work on an outdated problem is cut off once it has run this long; shorter work is cheaper to let finish. */
const STALE_MILLISECONDS = 700;
/** On a slow device the rest grows to this many times the work, up to twice the usual. */
const REST_RATIO = 8;
/** Work that takes longer than this would slow a drag down. In a queue that rests as long, it waits for the drag to end. */
const SLOW_MILLISECONDS = 200;

/** Work on a large problem begins once it has stayed the same this long, so that the stage has its picture first. */
const LARGE_REST_MILLISECONDS = 600;

/** Puts the newest question to a worker of its own, and skips those that were overtaken while it was busy. */
export class AnalysisQueue<Result> {
  private readonly onResponse: (response: AnalysisResponse<Result> | undefined) => void;
  private readonly throttleMilliseconds: number;
  private worker?: WorkerHandle<AnalysisWorker>;
  private loaded?: BridgeProblem;
  private next?: AnalysisRequest<Result>;
  private busy = false;
  private disposed = false;
  /** How long the last answer took, without starting the worker or solving. */
  private spent = 0;
  private cutOff?: ReturnType<typeof setTimeout>;
  private job?: RunningJob;

  /** It rests between answers, which leaves the processor to the stage during a drag. */
  constructor(onResponse: (response: AnalysisResponse<Result> | undefined) => void, throttleMilliseconds: number) {
    this.onResponse = onResponse;
    this.throttleMilliseconds = throttleMilliseconds;
  }

  ask(request: AnalysisRequest<Result>): void {
    this.next = request;
    if (!this.busy) void this.drain();
    else if (request.problem !== this.loaded) this.cutOffSoon();
  }

  /** Drops what was asked. An idle worker stays for the next question. */
  cancel(): void {
    this.next = undefined;
    this.job?.end();
    if (this.busy) this.cutOffSoon();
  }

  dispose(): void {
    this.disposed = true;
    this.next = undefined;
    this.job?.end();
    this.worker?.terminate();
  }

  private cutOffSoon(): void {
    this.cutOff ??= setTimeout(() => this.worker?.terminate(), STALE_MILLISECONDS);
  }

  private async drain(): Promise<void> {
    this.busy = true;
    for (let request = this.next; request; request = this.next) {
      if (request.problem !== this.loaded && isLarge(request.problem)) {
        await this.rest(LARGE_REST_MILLISECONDS);
        if (this.next?.problem !== request.problem) continue;
        request = this.next;
      }
      if (
        this.throttleMilliseconds >= SLOW_MILLISECONDS &&
        this.spent > SLOW_MILLISECONDS &&
        useDocument.getState().draft
      ) {
        await this.rest(this.throttleMilliseconds);
        continue;
      }
      this.next = undefined;
      const began = performance.now();
      await this.answerAsJob(request);
      const rest = clamp(
        REST_RATIO * (performance.now() - began),
        this.throttleMilliseconds,
        2 * this.throttleMilliseconds,
      );
      await this.rest(rest);
    }
    this.busy = false;
  }

  /** Only if another question is waiting. A resting worker is not cut off. */
  private async rest(milliseconds: number): Promise<void> {
    clearTimeout(this.cutOff);
    if (this.next) await new Promise((resolve) => setTimeout(resolve, milliseconds));
    clearTimeout(this.cutOff);
    this.cutOff = undefined;
  }

  /** A job that the user stops stays listed, so that it can be resumed, until there is another question. */
  private async answerAsJob(request: AnalysisRequest<Result>): Promise<void> {
    let newest: AnalysisRequest<Result> | undefined;
    const cancel = (): void => {
      [newest, this.next] = [this.next ?? request, undefined];
      this.worker?.terminate();
      this.onResponse({ request: newest, error: "Stopped. Resume it from the status line below." });
    };
    const resume = (): void => {
      this.onResponse(undefined);
      this.ask(this.next ?? newest ?? request);
    };
    this.job?.end();
    // A small problem's first answer mostly waits for the worker's script, which is no job for the first screen.
    if (!isLarge(request.problem) && !this.worker)
      await this.workerFor(request.problem).catch(() => (this.loaded = undefined));
    if (this.disposed) return;
    this.job = beginJob({ label: request.label, cancel, resume });
    await this.response(request, true);
    if (!newest) this.job.end();
  }

  private async response(request: AnalysisRequest<Result>, mayRetry: boolean): Promise<void> {
    try {
      const worker = await this.workerFor(request.problem);
      const began = performance.now();
      const result = await worker
        .call((remote) => request.ask(remote, (share) => this.job?.report(share)))
        .finally(() => (this.spent = performance.now() - began));
      this.onResponse({ request, result });
    } catch (error) {
      this.loaded = undefined;
      if (error instanceof WorkerStopped && mayRetry) {
        reportRestart(error);
        await this.response(request, false);
      } else if (!isCancellation(error)) this.onResponse({ request, error: messageOf(error) });
    }
  }

  private async workerFor(problem: BridgeProblem): Promise<WorkerHandle<AnalysisWorker>> {
    if (!this.worker || this.worker.stopped) {
      this.worker = new WorkerHandle(new Worker(new URL("./analysis.worker.ts", import.meta.url), { type: "module" }));
      this.loaded = undefined;
    }
    const { worker } = this;
    if (this.loaded !== problem) {
      this.loaded = problem;
      await worker.call((worker) => worker.load(problem));
    }
    return worker;
  }
}
