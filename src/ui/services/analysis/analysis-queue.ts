import type { Remote } from "comlink";
import { clamp } from "../../../math/linalg/vector.ts";
import type { BridgeProblem } from "../../../math/model.ts";
import { messageOf } from "../../../problem/input-error.ts";
import { isLarge } from "../../../problem/limits.ts";
import { delay, NewestRequestQueue } from "../../../workers/newest-request.ts";
import { isCancellation } from "../../../workers/worker-handle.ts";
import { useDocument } from "../../foundation/state/document.ts";
import { beginJob, type RunningJob } from "../../foundation/state/jobs.ts";
import type { AnalysisPool } from "./analysis-pool.ts";
import type { AnalysisWorker } from "./analysis-worker.ts";

export interface AnalysisRequest<Result> {
  /** What is being done, for the status line if it takes long. */
  readonly label: string;
  readonly problem: BridgeProblem;
  /**
   * Set for a request that must keep up with the pointer, such as the probe's. Such requests have their own workers.
   */
  readonly quick?: boolean;
  /** Runs the computation on a worker. It may call `report` with its progress, from 0 to 1. */
  readonly ask: (worker: Remote<AnalysisWorker>, report: RunningJob["report"]) => Promise<Result>;
}

export interface AnalysisResponse<Result> {
  readonly request: AnalysisRequest<Result>;
  readonly result?: Result;
  readonly error?: string;
}

/**
 * A computation for an outdated problem is aborted once it has run this long. A shorter one is left to finish, which is
 * cheaper than restarting its worker.
 */
const STALE_MILLISECONDS = 700;
/**
 * The pause between two requests is this multiple of the time that the first took, clamped to between one and two
 * throttle intervals. A slow device therefore pauses longer.
 */
const PAUSE_RATIO = 8;
/**
 * A computation that takes longer than this would slow down a drag. If the queue's throttle interval is also at least
 * this long, the computation waits until the drag ends.
 */
const SLOW_MILLISECONDS = 200;

/**
 * Analysis of a large problem starts only after the problem has been unchanged this long, so that the stage draws
 * first.
 */
const LARGE_PROBLEM_DELAY_MILLISECONDS = 600;

/**
 * Sends one panel's newest request to the worker pool. Requests are throttled, so that the stage stays smooth in a
 * drag.
 */
export class AnalysisQueue<Result> {
  private readonly queue = new NewestRequestQueue<AnalysisRequest<Result>>({
    serve: (request, signal) => this.serve(request, signal),
    onError: (error) => reportError(error),
  });
  /** The latest request. It is undefined once the request has been withdrawn or stopped. */
  private newest?: AnalysisRequest<Result>;
  private lastProblem?: BridgeProblem;
  /**
   * How long the last request ran, even if it was aborted. This excludes starting the worker and solving the bridge.
   */
  private lastMilliseconds = 0;
  private job?: RunningJob;

  constructor(
    private readonly pool: AnalysisPool,
    private readonly onResponse: (response: AnalysisResponse<Result> | undefined) => void,
    private readonly throttleMilliseconds: number,
  ) {}

  /** Replaces the current request. Call it without an argument to withdraw the request. */
  ask(request?: AnalysisRequest<Result>): void {
    this.newest = request;
    if (!request) this.job?.end();
    if (request?.problem !== this.queue.running?.problem) this.queue.abort(STALE_MILLISECONDS);
    this.queue.submit(request);
  }

  private async serve(request: AnalysisRequest<Result>, signal: AbortSignal): Promise<void> {
    const throttle = this.throttleMilliseconds;
    const isNewProblem = request.problem !== this.lastProblem;
    this.lastProblem = request.problem;
    if (isNewProblem && isLarge(request.problem)) await delay(LARGE_PROBLEM_DELAY_MILLISECONDS);
    const wouldSlowDrag = throttle >= SLOW_MILLISECONDS && this.lastMilliseconds > SLOW_MILLISECONDS;
    while (wouldSlowDrag && useDocument.getState().draft && this.newest === request) await delay(throttle);
    if (this.newest !== request) return;
    const began = performance.now();
    await this.answer(request, signal);
    if (this.queue.waiting) await delay(clamp(PAUSE_RATIO * (performance.now() - began), throttle, 2 * throttle));
  }

  private async answer(request: AnalysisRequest<Result>, signal: AbortSignal): Promise<void> {
    // For a small problem, most of the wait is the download of the worker's script. List the job only after that, so
    // that no progress bar appears while the page starts.
    const isListedAtOnce = isLarge(request.problem);
    this.job?.end();
    if (isListedAtOnce) this.listJob(request);
    let began: number | undefined;
    const ask = (worker: Remote<AnalysisWorker>): Promise<Result> => {
      if (!isListedAtOnce) this.listJob(request);
      began = performance.now();
      return request.ask(worker, (share) => this.job?.report(share));
    };
    const response = await this.pool.ask({ ...request, ask }, signal).then(
      (result) => ({ request, result }),
      (error: unknown) => (isCancellation(error) ? undefined : { request, error: messageOf(error) }),
    );
    if (began !== undefined) this.lastMilliseconds = performance.now() - began;
    if (!this.newest) return;
    this.job?.end();
    if (response) this.onResponse(response);
  }

  /**
   * Shows the request in the status line. If the user stops it, it stays there with a Resume button until the next
   * request.
   */
  private listJob(request: AnalysisRequest<Result>): void {
    let stopped = request;
    const cancel = (): void => {
      stopped = this.newest ?? request;
      this.newest = undefined;
      this.queue.cancel();
      this.onResponse({ request: stopped, error: "Stopped. Resume it from the status line below." });
    };
    const resume = (): void => {
      this.onResponse(undefined);
      this.ask(this.newest ?? stopped);
    };
    this.job?.end();
    if (this.newest) this.job = beginJob({ label: request.label, cancel, resume });
  }
}
