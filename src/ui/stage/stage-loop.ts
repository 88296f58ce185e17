import { legIndexAt } from "../../math/model.ts";
import { messageOf } from "../../problem/input-error.ts";
import type { Backend } from "../../render/backend.ts";
import type { Frame, Run } from "../../render/frame.ts";
import { Renderer, type Picture } from "../../render/renderer.ts";
import { isCancellation, WorkerStopped } from "../../workers/worker-handle.ts";
import { fallBackToCpu } from "../state/backend.ts";
import { useDocument } from "../state/document.ts";
import { reportRestart } from "../state/notices.ts";
import type { Slot } from "../state/run.ts";
import { IDLE_STATUS, reportSample, reportStatus, reportTallies, useCloudSample } from "../state/stage-status.ts";

export interface FrameRequest {
  readonly run: Run;
  readonly frame: Frame;
  /** During a gesture, when keeping up matters more than the number of particles. */
  readonly draft: boolean;
  readonly playing: boolean;
}

/** Work that ends sooner than this shows no progress bar. */
const PROGRESS_DELAY_MILLISECONDS = 700;
const SAMPLE_MILLISECONDS = 300;
const TALLY_MILLISECONDS = 120;
const MAX_RESTARTS = 3;

/** Keeps one canvas up with the newest request. Older ones are skipped, and stale long work is dropped. */
export class StageLoop {
  private readonly backend: Backend;
  private readonly slot: Slot;
  private readonly host: HTMLElement;
  private readonly onPicture: (picture: Picture) => void;
  private readonly opening = useDocument.getState().opening.serial;
  private renderer: Renderer;
  private next?: FrameRequest;
  private active?: { request: FrameRequest; controller: AbortController };
  private failedRun?: Run;
  private lastSample = 0;
  private lastTally = 0;
  private restarts = 0;
  private disposed = false;

  constructor(backend: Backend, slot: Slot, host: HTMLElement, onPicture: (picture: Picture) => void) {
    this.backend = backend;
    this.slot = slot;
    this.host = host;
    this.onPicture = onPicture;
    this.renderer = new Renderer(backend);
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
  }

  dispose(): void {
    this.disposed = true;
    this.next = undefined;
    this.renderer.dispose();
    reportStatus(this.slot, IDLE_STATUS);
    reportTallies(this.slot, null);
  }

  private async drain(): Promise<void> {
    this.host.ariaBusy = "true";
    for (let request = this.next; request; request = this.next) {
      this.next = undefined;
      this.active = { request, controller: new AbortController() };
      try {
        if (request.run !== this.failedRun) await this.show(request, this.active.controller.signal);
      } catch (error) {
        if (!this.disposed && !isCancellation(error)) this.recover(error, request);
      }
    }
    this.active = undefined;
    if (!this.disposed) this.host.ariaBusy = "false";
  }

  private async show({ run, frame, draft, playing }: FrameRequest, signal: AbortSignal): Promise<void> {
    let [share, slow] = [0, false];
    const onProgress = (done = share): void => {
      share = done;
      if (slow && !this.disposed) reportStatus(this.slot, { progress: share });
    };
    const timer = setTimeout(() => {
      slow = true;
      onProgress();
    }, PROGRESS_DELAY_MILLISECONDS);
    const picture = await this.renderer
      .render(run, frame, { draft, signal, onProgress })
      .finally(() => clearTimeout(timer));
    if (this.disposed) return;
    if (this.renderer.canvas.parentNode !== this.host) this.host.replaceChildren(this.renderer.canvas);
    this.restarts = 0;
    this.onPicture(picture);
    const { warning, method } = picture;
    reportStatus(this.slot, { ...IDLE_STATUS, drawn: picture.frame.particles, draft, warning, method });
    if (!(draft || playing) || performance.now() - this.lastTally > TALLY_MILLISECONDS) this.tally(picture);

    const due = !(draft || playing) || performance.now() - this.lastSample > SAMPLE_MILLISECONDS;
    if (this.slot !== "current" || !due || picture.approximate || !useCloudSample.getState().wanted) return;
    const sample =
      picture.frame.particles > 0
        ? { opening: this.opening, run, time: frame.time, positions: await this.renderer.readPositions() }
        : null;
    reportSample(sample);
    this.lastSample = performance.now();
  }

  /** No picture waits for this. If it fails, the next picture will too, and report why. */
  private tally({ run, frame: { particles, time } }: Picture): void {
    this.lastTally = performance.now();
    if (particles === 0) return reportTallies(this.slot, null);
    this.renderer.readTallies().then(
      (counts) =>
        this.disposed ||
        reportTallies(this.slot, {
          leg: legIndexAt(run.problem, time),
          shares: Array.from(counts, (count) => count / particles),
        }),
      () => undefined,
    );
  }

  private recover(error: unknown, request: FrameRequest): void {
    if (error instanceof WorkerStopped && this.restarts++ < MAX_RESTARTS) {
      this.renderer.dispose();
      this.renderer = new Renderer(this.backend);
      this.next ??= request;
      reportRestart(error);
    } else if (
      this.backend.kind === "cpu" ||
      (error instanceof Error && ["InputError", "WorkerStopped"].includes(error.name))
    ) {
      this.failedRun = request.run;
      reportStatus(this.slot, { error: messageOf(error), warning: null, progress: null });
    } else {
      fallBackToCpu(`The GPU failed: ${messageOf(error)}`);
    }
  }
}
