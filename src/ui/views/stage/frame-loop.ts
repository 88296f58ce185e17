import type { Backend } from "../../../render/backend.ts";
import type { Frame, Run } from "../../../render/frame.ts";
import { Renderer, type Picture } from "../../../render/renderer.ts";
import { NewestRequestQueue } from "../../../workers/newest-request.ts";
import { WorkerStopped } from "../../../workers/worker-handle.ts";
import { SLOW_MILLISECONDS } from "../../foundation/state/jobs.ts";
import { reportRestart } from "../../foundation/state/notices.ts";

export interface FrameRequest {
  readonly run: Run;
  readonly frame: Frame;
  /** Whether a gesture is in progress. The renderer may then draw fewer particles to keep up. */
  readonly draft: boolean;
  readonly playing: boolean;
}

export interface FrameListener {
  /** Called when the picture is on the renderer's canvas. `slow` tells whether `onSlow` was called for this picture. */
  onPicture(picture: Picture, request: FrameRequest, renderer: Renderer, slow: boolean): void;
  /**
   * Called when a picture has taken a long time, and again as it progresses. `share` is the fraction of its steps done.
   */
  onSlow(share: number): void;
  onError(error: unknown, request: FrameRequest): void;
  onIdle(): void;
}

const MAX_RESTARTS = 3;

/** Has one renderer draw the newest request. It abandons slow work that is outdated, and restarts a crashed worker. */
export class FrameLoop {
  private readonly queue = new NewestRequestQueue<FrameRequest>({
    serve: (request, signal) => this.draw(request, signal),
    onError: (error, request) => this.recover(error, request),
    onIdle: () => this.disposed || this.listener.onIdle(),
  });
  /**
   * Undefined from when the renderer is disposed of until the next request. Progress and pictures that a disposed
   * renderer still delivers are ignored.
   */
  private renderer?: Renderer;
  /** Whether the running request is slow and is still solving the problem, so that no particle has moved yet. */
  private isSolvingSlowly = false;
  private restarts = 0;
  private disposed = false;

  constructor(
    private readonly backend: Backend,
    private readonly listener: FrameListener,
  ) {
    this.renderer = this.createRenderer();
  }

  get busy(): boolean {
    return this.queue.running !== undefined;
  }

  request(request: FrameRequest): void {
    this.queue.submit(request);
    this.dropOutdatedWork();
  }

  /** Ends the work that is under way, at once. */
  halt(): void {
    this.queue.cancel();
    if (this.busy) this.endRenderer();
  }

  dispose(): void {
    this.disposed = true;
    this.queue.cancel();
    this.endRenderer();
  }

  private dropOutdatedWork(): void {
    const { running, waiting } = this.queue;
    if (!running || !waiting) return;
    const isOutdated =
      running.run !== waiting.run ||
      running.frame.particles !== waiting.frame.particles ||
      (waiting.frame.time < running.frame.time && !waiting.playing);
    // A draft frame is quick, so let it finish. If every move aborted it, a steady drag would never show a picture.
    if ((isOutdated && !running.draft) || running.frame.layers !== waiting.frame.layers) this.queue.abort();
    // A worker cannot receive an abort signal while it solves. If it is slow to solve an outdated problem, terminate
    // it.
    if (this.isSolvingSlowly && running.run !== waiting.run && !waiting.draft) this.endRenderer();
  }

  private async draw(request: FrameRequest, signal: AbortSignal): Promise<void> {
    const renderer = (this.renderer ??= this.createRenderer());
    let slow = false;
    let share = 0;
    const onProgress = (newShare: number): void => {
      share = newShare;
      this.isSolvingSlowly = slow && share === 0;
      if (slow && this.renderer) this.listener.onSlow(share);
    };
    onProgress(0);
    const timer = setTimeout(() => {
      slow = true;
      onProgress(share);
      this.dropOutdatedWork();
    }, SLOW_MILLISECONDS);
    const picture = await renderer
      .render(request.run, request.frame, { draft: request.draft, signal, onProgress })
      .finally(() => clearTimeout(timer));
    if (!this.renderer) return;
    this.restarts = 0;
    this.listener.onPicture(picture, request, renderer, slow);
  }

  private createRenderer(): Renderer {
    return new Renderer(this.backend, document.createElement("canvas"));
  }

  private endRenderer(): void {
    this.renderer?.dispose();
    this.renderer = undefined;
  }

  private recover(error: unknown, request: FrameRequest): void {
    if (this.disposed) return;
    if (!(error instanceof WorkerStopped)) return this.listener.onError(error, request);
    // Even when the loop gives up on this request, the next request may be easier and needs a new renderer.
    this.endRenderer();
    if (this.restarts++ >= MAX_RESTARTS) return this.listener.onError(error, request);
    this.queue.submit(this.queue.waiting ?? request);
    reportRestart(error);
  }
}
