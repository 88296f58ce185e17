/**
 * The state machine that decides what a stage shows. A stage has two renderers. The "paths" renderer moves the
 * particles step by step. The "draws" renderer samples the exact marginal directly, which needs no steps. The draws are
 * shown while the paths are slow to compute.
 */

import { messageOf } from "../../../problem/input-error.ts";
import { isLarge } from "../../../problem/limits.ts";
import type { Frame, Run } from "../../../render/frame.ts";
import type { Picture } from "../../../render/renderer.ts";
import { WorkerStopped } from "../../../workers/worker-handle.ts";
import { IDLE_STATUS, type StageStatus } from "../../foundation/state/stage-status.ts";
import type { FrameRequest } from "./frame-loop.ts";

type Phase =
  /** The paths renderer keeps up with the requests. */
  | { readonly name: "paths" }
  /**
   * A large problem has no picture yet. The paths renderer waits until the draws renderer has made a first picture,
   * which has only these layers.
   */
  | { readonly name: "firstPicture"; readonly layers: Frame["layers"] }
  /** The paths renderer has fallen behind, and the draws renderer has not yet delivered a picture. */
  | { readonly name: "awaitingDraws" }
  /** The screen shows samples of this run's exact marginal, from the draws renderer. */
  | { readonly name: "draws"; readonly run: Run }
  /** The draws renderer has failed, so only the paths renderer is used, however slow it is. */
  | { readonly name: "pathsOnly" };

export interface StageState {
  readonly phase: Phase;
  readonly latest: FrameRequest;
  /**
   * Whether the user has pressed Cancel. The paths renderer then stops. The draws renderer continues only if its
   * picture is already on the screen.
   */
  readonly stopped: boolean;
  /** A request that could not be drawn. Its run is not tried again with the same number of particles. */
  readonly failed?: FrameRequest;
}

export type StageEvent =
  | { readonly type: "requested"; readonly request: FrameRequest; readonly stopped: boolean }
  | { readonly type: "pathsSlow"; readonly share: number }
  | { readonly type: "pathsDrawn"; readonly picture: Picture; readonly request: FrameRequest; readonly slow: boolean }
  | { readonly type: "pathsFailed"; readonly error: unknown; readonly request: FrameRequest; readonly onGpu: boolean }
  | { readonly type: "drawsSlow" }
  | { readonly type: "drawsDrawn"; readonly picture: Picture }
  | { readonly type: "drawsFailed"; readonly error: unknown; readonly request: FrameRequest };

/** The next state, and the effects that go with it. */
export interface StageTransition {
  readonly state: StageState;
  readonly show?: Picture;
  readonly status?: Partial<StageStatus>;
  readonly paths?: FrameRequest | "halt";
  readonly draws?: FrameRequest | "halt";
  /** The GPU's error message, if the lab must switch to the CPU. */
  readonly gpuFailure?: string;
}

/** Each of these layers can take seconds on a large problem, so its first picture goes without them. */
const WITHOUT_EXPENSIVE_LAYERS = {
  route: false,
  plan: false,
  map: false,
  control: false,
  score: false,
  velocity: false,
  mean: false,
  ellipses: false,
};

export function initialState(first: FrameRequest): StageState {
  const layers = { ...first.frame.layers, ...WITHOUT_EXPENSIVE_LAYERS };
  const phase: Phase = isLarge(first.run.problem) ? { name: "firstPicture", layers } : { name: "paths" };
  return { phase, latest: first, stopped: false };
}

export function transition(state: StageState, event: StageEvent): StageTransition {
  const { phase, latest } = state;
  const drawnRun = phase.name === "draws" ? phase.run : undefined;
  switch (event.type) {
    case "requested":
      return requestLatest({ ...state, latest: event.request, stopped: event.stopped });
    case "pathsSlow": {
      const status = { progress: event.share };
      // If a small problem is slow before its first step, it is waiting for shaders or the network. Starting the draws
      // renderer would not help.
      if (phase.name !== "paths" || (event.share === 0 && !isLarge(latest.run.problem))) return { state, status };
      return { state: { ...state, phase: { name: "awaitingDraws" } }, status, draws: latest };
    }
    case "pathsDrawn": {
      const { picture, request, slow } = event;
      // Discard this late picture, because the draws on the screen already show a newer request.
      if (slow && drawnRun && request !== latest) return { state };
      const { warning, method, frame } = picture;
      return {
        state: { ...state, phase: wantsDraws(phase) ? { name: "paths" } : phase, failed: undefined },
        show: picture,
        status: { ...IDLE_STATUS, drawn: frame.particles, draft: request.draft, warning, method },
      };
    }
    case "pathsFailed": {
      const { error, request, onGpu } = event;
      const isGpuFault = onGpu && !isInputError(error) && !(error instanceof WorkerStopped);
      return isGpuFault ? { state, gpuFailure: `The GPU failed: ${messageOf(error)}` } : fail(state, error, request);
    }
    case "drawsSlow":
      return wantsDraws(phase) && drawnRun !== latest.run
        ? { state, status: { progress: 0, showsDraws: false } }
        : { state };
    case "drawsDrawn": {
      const { run, frame } = event.picture;
      if (!wantsDraws(phase) || run === state.failed?.run) return { state };
      const shown: StageState = { ...state, phase: { name: "draws", run } };
      // These are the first draws of the latest run. Now request the paths, and any layers that the first picture left
      // out.
      const next = run !== drawnRun && run === latest.run ? requestLatest(shown) : { state: shown };
      // Label the picture with the particle count and layers that were requested, so that an export of it includes them
      // all.
      const { particles, layers } = latest.frame;
      const status = { drawn: frame.particles, showsDraws: true, warning: null, error: null, ...next.status };
      return { ...next, status, show: { ...event.picture, frame: { ...frame, particles, layers } } };
    }
    case "drawsFailed": {
      if (!wantsDraws(phase)) return { state };
      if (isInputError(event.error)) return fail(state, event.error, event.request);
      const next = requestLatest({ ...state, phase: { name: "pathsOnly" } });
      return { ...next, status: { ...next.status, showsDraws: false } };
    }
  }
}

/** Decides which of the two renderers work on the latest request. */
function requestLatest(state: StageState): StageTransition {
  const { phase, latest, failed } = state;
  const { run, frame } = latest;
  if (run === failed?.run && frame.particles === failed.frame.particles) return { state };
  if (phase.name === "firstPicture" && !state.stopped)
    return { state, paths: "halt", draws: { ...latest, frame: { ...frame, layers: phase.layers } } };
  const hasDraws = phase.name === "draws" && phase.run === run;
  if (state.stopped)
    return {
      state,
      paths: "halt",
      draws: hasDraws ? latest : "halt",
      status: { progress: null, showsDraws: hasDraws },
    };
  // For a large problem, halt the paths during a gesture, and after an edit until the new draws are shown, so that the
  // draws get all the processor time.
  if (phase.name === "draws" && (latest.draft || !hasDraws) && isLarge(run.problem))
    return { state, paths: "halt", draws: latest, status: hasDraws ? { progress: null } : undefined };
  return { state, paths: latest, draws: wantsDraws(phase) ? latest : undefined };
}

const fail = (state: StageState, error: unknown, failed: FrameRequest): StageTransition => ({
  state: { ...state, failed },
  status: { error: messageOf(error), warning: null, progress: null, showsDraws: false },
});

const wantsDraws = ({ name }: Phase): boolean => name !== "paths" && name !== "pathsOnly";

/** An error from a worker keeps its name, but not its class. */
const isInputError = (error: unknown): boolean => error instanceof Error && error.name === "InputError";
