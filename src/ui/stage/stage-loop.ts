import { messageOf } from "../../problem/input-error.ts";
import { isLarge } from "../../problem/limits.ts";
import type { Backend } from "../../render/backend.ts";
import { drawsBackend } from "../../render/cpu/cpu-backend.ts";
import type { Frame, Run } from "../../render/frame.ts";
import type { Picture, Renderer } from "../../render/renderer.ts";
import { WorkerStopped } from "../../workers/worker-handle.ts";
import { fallBackToCpu } from "../state/backend.ts";
import type { Slot } from "../state/run.ts";
import { IDLE_STATUS, reportStatus } from "../state/stage-status.ts";
import { CloudReader } from "./cloud-reader.ts";
import { FrameLoop, type FrameRequest } from "./frame-loop.ts";

/** Each of these can take seconds on a large problem, so its very first picture goes without them. */
const DEAR_LAYERS = {
  route: false,
  plan: false,
  map: false,
  control: false,
  score: false,
  velocity: false,
  mean: false,
  ellipses: false,
};

/**
 * Keeps one stage up with the newest request. While the particles' paths take long, draws from the exact marginal stand in
 * for them. Those have a worker of their own, so that they answer at once, and the paths can be ended at any moment.
 */
export class StageLoop {
  private readonly backend: Backend;
  private readonly slot: Slot;
  private readonly host: HTMLElement;
  private readonly onPicture: (picture: Picture) => void;
  private readonly reader: CloudReader;
  private readonly paths: FrameLoop;
  private draws?: FrameLoop;
  private latest?: FrameRequest;
  private stopped = false;
  /** Whether draws are wanted, and the run of those that are on the screen. */
  private behind = false;
  private standIn?: Run;
  /** Set until a large problem has its first picture. Its paths wait for that, too. */
  private firstLayers?: Frame["layers"];
  private drawsFailed = false;
  private failed?: FrameRequest;

  constructor(backend: Backend, slot: Slot, host: HTMLElement, onPicture: (picture: Picture) => void) {
    this.backend = backend;
    this.slot = slot;
    this.host = host;
    this.onPicture = onPicture;
    this.reader = new CloudReader(slot);
    this.paths = new FrameLoop(backend, {
      onPicture: (...parts) => this.showPaths(...parts),
      onSlow: (share) => this.fallBehind(share),
      onError: (error, request) => this.fail(error, request),
      onIdle: () => this.markBusy(),
    });
  }

  /** Once the user has `stopped` the work, draws that are there already are all that follows the requests. */
  request(request: FrameRequest, stopped: boolean): void {
    const { run, frame } = request;
    if (!this.latest && isLarge(run.problem))
      [this.behind, this.firstLayers] = [true, { ...frame.layers, ...DEAR_LAYERS }];
    [this.latest, this.stopped] = [request, stopped];
    if (run === this.failed?.run && frame.particles === this.failed.frame.particles) return;
    if (stopped) {
      this.paths.halt();
      reportStatus(this.slot, { progress: null, standIn: this.standIn === run });
    } else if (this.firstLayers || (this.standIn && (request.draft || this.standIn !== run) && isLarge(run.problem))) {
      // The draws have the processor to themselves.
      this.paths.halt();
      if (this.standIn === run) reportStatus(this.slot, { progress: null });
    } else this.paths.request(request);
    if (stopped && this.standIn !== run) this.draws?.halt();
    else if (this.behind) this.requestDraws(request);
    this.markBusy();
  }

  dispose(): void {
    this.paths.dispose();
    this.draws?.dispose();
    this.reader.clear();
    reportStatus(this.slot, IDLE_STATUS);
  }

  private requestDraws(request: FrameRequest): void {
    this.draws ??= new FrameLoop(drawsBackend, {
      onPicture: (picture, _, renderer) => this.showDraws(picture, renderer),
      onSlow: () => {
        if (this.behind && this.standIn !== this.latest?.run) reportStatus(this.slot, { progress: 0, standIn: false });
      },
      onError: (error, request) => this.behind && this.failDraws(error, request),
      onIdle: () => this.markBusy(),
    });
    const { frame } = request;
    this.draws.request({ ...request, frame: { ...frame, layers: this.firstLayers ?? frame.layers } });
  }

  private fallBehind(share: number): void {
    reportStatus(this.slot, { progress: share });
    // A small problem that has taken no step yet is waiting for its shaders, or for the network.
    if (this.behind || this.drawsFailed || !this.latest || !(share > 0 || isLarge(this.latest.run.problem))) return;
    this.behind = true;
    this.requestDraws(this.latest);
  }

  private showPaths(picture: Picture, request: FrameRequest, renderer: Renderer, slow: boolean): void {
    // The draws are of a later request.
    if (slow && this.standIn && request !== this.latest) return;
    [this.behind, this.standIn, this.failed] = [false, undefined, undefined];
    this.show(picture, renderer);
    const [{ warning, method }, { draft, playing }] = [picture, request];
    reportStatus(this.slot, { ...IDLE_STATUS, drawn: picture.frame.particles, draft, warning, method });
    this.reader.read(renderer, picture, draft || playing);
  }

  private showDraws(picture: Picture, renderer: Renderer): void {
    if (!this.behind || !this.latest || picture.run === this.failed?.run) return;
    const isNew = this.standIn !== picture.run;
    this.standIn = picture.run;
    // An export of this picture is to have all that was asked for.
    const { particles, layers } = this.latest.frame;
    this.show({ ...picture, frame: { ...picture.frame, particles, layers } }, renderer);
    this.reader.clearTallies();
    reportStatus(this.slot, { drawn: picture.frame.particles, standIn: true, warning: null, error: null });
    // The paths, and any layers that were left out, have waited for this.
    this.firstLayers = undefined;
    if (isNew && picture.run === this.latest.run) this.request(this.latest, this.stopped);
  }

  private show(picture: Picture, { canvas }: Renderer): void {
    if (canvas.parentNode !== this.host) this.host.replaceChildren(canvas);
    this.onPicture(picture);
  }

  private markBusy(): void {
    const busy = String(this.paths.busy || this.draws?.busy === true);
    if (this.host.ariaBusy !== busy) this.host.ariaBusy = busy;
  }

  /** Unless the fault is the problem's own, the paths go on alone. */
  private failDraws(error: unknown, request: FrameRequest): void {
    if (isInputError(error) || !this.latest) return this.fail(error, request);
    [this.drawsFailed, this.behind, this.standIn, this.firstLayers] = [true, false, undefined, undefined];
    reportStatus(this.slot, { standIn: false });
    this.request(this.latest, this.stopped);
  }

  private fail(error: unknown, request: FrameRequest): void {
    if (this.backend.kind !== "cpu" && !isInputError(error) && !(error instanceof WorkerStopped))
      return fallBackToCpu(`The GPU failed: ${messageOf(error)}`);
    this.failed = request;
    reportStatus(this.slot, { error: messageOf(error), warning: null, progress: null, standIn: false });
  }
}

/** An error from a worker keeps its name, but not its class. */
const isInputError = (error: unknown): boolean => error instanceof Error && error.name === "InputError";
