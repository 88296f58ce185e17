import type { Backend } from "../../render/backend.ts";
import type { Frame, Run } from "../../render/frame.ts";
import { Renderer, type Picture } from "../../render/renderer.ts";
import { isCancellation, WorkerStopped } from "../../workers/worker-handle.ts";
import { SLOW_MILLISECONDS } from "../state/jobs.ts";
import { reportRestart } from "../state/notices.ts";

export interface FrameRequest {
  readonly run: Run;
  readonly frame: Frame;
  /** During a gesture, when keeping up matters more than the number of particles. */
  readonly draft: boolean;
  readonly playing: boolean;
}

export interface FrameListener {
  /** The renderer's canvas holds the picture. `slow` tells whether `onSlow` was called for it. */
  onPicture(picture: Picture, request: FrameRequest, renderer: Renderer, slow: boolean): void;
  /** Called once a picture has taken long, and again as its steps are taken. */
  onSlow(share: number): void;
  onError(error: unknown, request: FrameRequest): void;
  onIdle(): void;
}

interface Work {
  readonly request: FrameRequest;
  readonly renderer: Renderer;
  readonly controller: AbortController;
  slow: boolean;
  share: number;
}

const MAX_RESTARTS = 3;

/** Keeps one renderer up with the newest request. Older ones are skipped, and stale long work is dropped. */
export class FrameLoop {
  private readonly backend: Backend;
  private readonly listener: FrameListener;
  private renderer: Renderer;
  private next?: FrameRequest;
  private active?: Work;
  private restarts = 0;
  private disposed = false;

  constructor(backend: Backend, listener: FrameListener) {
    this.backend = backend;
    this.listener = listener;
    this.renderer = new Renderer(backend);
  }

  get busy(): boolean {
    return this.active !== undefined;
  }

  request(request: FrameRequest): void {
    this.next = request;
    if (!this.active) return void this.drain();
    const { run, frame, draft } = this.active.request;
    const stale =
      run !== request.run ||
      frame.particles !== request.frame.particles ||
      frame.layers !== request.frame.layers ||
      (request.frame.time < frame.time && !request.playing);
    // A draft is short and is left to finish, or a steady drag would never get a picture.
    if (stale && (!draft || frame.layers !== request.frame.layers)) this.active.controller.abort();
    // A worker hears no signal while it solves, so one that is slow with an outdated problem is ended.
    if (this.active.slow && this.active.share === 0 && run !== request.run && !request.draft) this.endWork();
  }

  /** Ends the work that is under way, at once. */
  halt(): void {
    this.next = undefined;
    this.endWork();
  }

  dispose(): void {
    this.disposed = true;
    this.next = undefined;
    this.renderer.dispose();
  }

  private async drain(): Promise<void> {
    for (let request = this.next; request; request = this.next) {
      this.next = undefined;
      try {
        await this.show(
          (this.active = {
            request,
            renderer: this.renderer,
            controller: new AbortController(),
            slow: false,
            share: 0,
          }),
        );
      } catch (error) {
        if (!this.disposed && !isCancellation(error)) this.recover(error, request);
      }
    }
    this.active = undefined;
    if (!this.disposed) this.listener.onIdle();
  }

  private async show(active: Work): Promise<void> {
    const { request, renderer, controller } = active;
    const onProgress = (share = active.share): void => {
      active.share = share;
      if (active.slow && renderer === this.renderer && !this.disposed) this.listener.onSlow(share);
    };
    const timer = setTimeout(() => {
      active.slow = true;
      onProgress();
      if (this.next) this.request(this.next);
    }, SLOW_MILLISECONDS);
    const picture = await renderer
      .render(request.run, request.frame, { draft: request.draft, signal: controller.signal, onProgress })
      .finally(() => clearTimeout(timer));
    if (this.disposed || renderer !== this.renderer) return;
    this.restarts = 0;
    this.listener.onPicture(picture, request, renderer, active.slow);
  }

  private endWork(): void {
    if (this.active?.renderer === this.renderer) this.replaceRenderer();
  }

  private replaceRenderer(): void {
    this.renderer.dispose();
    this.renderer = new Renderer(this.backend);
  }

  private recover(error: unknown, request: FrameRequest): void {
    if (!(error instanceof WorkerStopped)) return this.listener.onError(error, request);
    // Even when it gives up on this request, the next may be an easier one.
    this.replaceRenderer();
    if (this.restarts++ >= MAX_RESTARTS) return this.listener.onError(error, request);
    this.next ??= request;
    reportRestart(error);
  }
}
