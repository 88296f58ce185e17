import type { Backend } from "../../../render/backend.ts";
import { drawsBackend } from "../../../render/cpu/cpu-backend.ts";
import type { Picture, Renderer } from "../../../render/renderer.ts";
import { fallBackToCpu } from "../../foundation/state/backend.ts";
import type { Slot } from "../../foundation/state/run.ts";
import { IDLE_STATUS, reportStatus } from "../../foundation/state/stage-status.ts";
import { CloudReader } from "./cloud-reader.ts";
import { FrameLoop, type FrameRequest } from "./frame-loop.ts";
import { initialState, transition, type StageEvent, type StageState } from "./stage-machine.ts";

export interface StageLoop {
  request(request: FrameRequest, stopped: boolean): void;
  dispose(): void;
}

/** Connects the stage's state machine to the two renderers and to the page. The canvas that is shown goes into `host`. */
export function startStageLoop(
  backend: Backend,
  slot: Slot,
  host: HTMLElement,
  onPicture: (picture: Picture) => void,
): StageLoop {
  const reader = new CloudReader(slot, () => disposed || markBusy());
  let disposed = false;
  let state: StageState;
  let draws: FrameLoop | undefined;
  const paths = new FrameLoop(backend, {
    onPicture(picture, request, renderer, slow) {
      const isShown = dispatch({ type: "pathsDrawn", picture, request, slow }, renderer);
      if (isShown) reader.read(renderer, picture, request.draft || request.playing);
    },
    onSlow: (share) => dispatch({ type: "pathsSlow", share }),
    onError: (error, request) => dispatch({ type: "pathsFailed", error, request, onGpu: backend.kind !== "cpu" }),
    onIdle: markBusy,
  });
  const startDraws = (): FrameLoop =>
    new FrameLoop(drawsBackend, {
      onPicture: (picture, _, renderer) => dispatch({ type: "drawsDrawn", picture }, renderer) && reader.clearTallies(),
      onSlow: () => dispatch({ type: "drawsSlow" }),
      onError: (error, request) => dispatch({ type: "drawsFailed", error, request }),
      onIdle: markBusy,
    });

  /**
   * Passes an event to the state machine and carries out the effects. If the event has a picture, `renderer` is the
   * renderer that drew it. Returns whether the picture was shown.
   */
  function dispatch(event: StageEvent, renderer?: Renderer): boolean {
    const next = transition(state, event);
    state = next.state;
    if (next.show && renderer?.canvas) {
      if (renderer.canvas.parentNode !== host) host.replaceChildren(renderer.canvas);
      onPicture(next.show);
    }
    if (next.status) reportStatus(slot, next.status);
    if (next.paths === "halt") paths.halt();
    else if (next.paths) paths.request(next.paths);
    if (next.draws === "halt") draws?.halt();
    else if (next.draws) (draws ??= startDraws()).request(next.draws);
    markBusy();
    if (next.gpuFailure) fallBackToCpu(next.gpuFailure);
    return next.show !== undefined;
  }

  function markBusy(): void {
    const busy = String(paths.busy || reader.busy || draws?.busy === true);
    if (host.ariaBusy !== busy) host.ariaBusy = busy;
  }

  return {
    request(request, stopped) {
      state ??= initialState(request);
      dispatch({ type: "requested", request, stopped });
    },
    dispose() {
      disposed = true;
      paths.dispose();
      draws?.dispose();
      reader.clear();
      reportStatus(slot, IDLE_STATUS);
    },
  };
}
