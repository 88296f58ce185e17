/** Turns what the lab shows into a `Setup`, as links and lessons store it, and back. */

import { LAYER_NAMES, type Setup, type Step } from "../../teaching/lesson.ts";
import { pause, play, prefersReducedMotion, seek, useClock } from "../state/clock.ts";
import { currentHorizon, currentProblem } from "../state/document.ts";
import { openProblem } from "../state/open-problem.ts";
import { carryingPinned } from "../state/pinning.ts";
import {
  DEFAULT_LAYERS,
  setAxes,
  setCamera,
  setLayers,
  setPinned,
  setProbe,
  showCurve,
  showMode,
  showTab,
  useView,
  type ViewState,
} from "../state/view.ts";

const pinnedProbe = ({ probe }: ViewState): Setup["probe"] => (probe?.pinned ? probe.point : undefined);

export function captureSetup(): Step["setup"] {
  const view = useView.getState();
  const { pinned, layers, mode, tab, curve, camera, axes } = view;
  const { time, direction } = useClock.getState();
  return {
    problem: currentProblem(),
    pinned: pinned ?? undefined,
    time,
    playing: direction !== 0,
    layers: LAYER_NAMES.filter((name) => layers[name]),
    probe: pinnedProbe(view),
    view: mode,
    ...{ tab, curve, camera, axes },
  };
}

const CAPTURED = ["pinned", "layers", "mode", "tab", "curve", "camera", "axes"] as const;

/**
 * Calls back when `captureSetup` would give another view. Playback and a probe that follows the pointer do not count.
 */
export function watchView(onChange: () => void): void {
  useView.subscribe((view, old) => {
    if (CAPTURED.some((key) => view[key] !== old[key]) || pinnedProbe(view) !== pinnedProbe(old)) onChange();
  });
  useClock.subscribe(({ time, direction }, old) => {
    if (direction !== old.direction || (direction === 0 && time !== old.time)) onChange();
  });
}

export function applySetup(setup: Setup): void {
  const {
    problem = currentProblem(),
    pinned = null,
    time,
    playing,
    layers,
    view = "stage",
    tab = "edit",
    curve = "commitment",
    camera,
    axes,
    probe,
  } = setup;
  carryingPinned(() => {
    setPinned(null);
    openProblem(problem);
    setPinned(pinned);
  });
  const shown = layers
    ? (Object.fromEntries(LAYER_NAMES.map((name) => [name, layers.includes(name)])) as ViewState["layers"])
    : DEFAULT_LAYERS;
  showMode(view);
  showTab(tab);
  showCurve(curve);
  setLayers(shown);
  setAxes(axes ?? useView.getState().axes);
  if (camera) setCamera(camera);
  if (probe) setProbe({ point: probe, pinned: true });
  const moves = playing && !prefersReducedMotion();
  seek(time ?? (moves ? 0 : currentHorizon() * (playing ? 1 : 0.5)));
  if (moves) play();
  else pause();
}
