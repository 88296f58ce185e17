/** Converts between the lab's current state and a `Setup`, which is the form that links and lessons store. */

import { LAYER_NAMES, type Setup, type Step } from "../../../teaching/lesson.ts";
import { defaultAxes } from "../../foundation/geometry/projection.ts";
import { pause, play, prefersReducedMotion, seek, setHeading, useClock } from "../../foundation/state/clock.ts";
import { currentHorizon, currentProblem, useDocument } from "../../foundation/state/document.ts";
import {
  DEFAULT_LAYERS,
  pinnedProbe,
  prefersTrails,
  resetTool,
  setAxes,
  setCamera,
  setLayers,
  setProbe,
  showCurve,
  showMode,
  showTab,
  useView,
} from "../../foundation/state/view.ts";

/** The view settings of a setup, without its problem and protocol A. */
export type ViewSetup = Omit<Setup, "problem" | "pinned">;

export function captureView(): ViewSetup {
  const view = useView.getState();
  const { layers, mode, tab, curve, camera, axes } = view;
  const { time, direction } = useClock.getState();
  return {
    time,
    playing: direction !== 0,
    ...(direction < 0 && { backwards: true }),
    layers: LAYER_NAMES.filter((name) => layers[name] || (name === "particles" && view.particlesSetAside)),
    ...(!layers.route && { route: false }),
    ...(layers.byStart && { colourBy: "start" as const }),
    probe: pinnedProbe(view),
    view: mode,
    ...{ tab, curve, camera, axes },
  };
}

export function captureSetup(): Step["setup"] {
  const { problem, pinned } = useDocument.getState();
  return { problem, pinned: pinned ?? undefined, ...captureView() };
}

const CAPTURED = ["layers", "mode", "tab", "curve", "camera", "axes"] as const;

/**
 * Calls `onChange` whenever the result of `captureView` changes. It ignores the advance of time during playback, and a
 * probe that is following the pointer.
 */
export function watchView(onChange: () => void): void {
  useView.subscribe((view, old) => {
    if (CAPTURED.some((key) => view[key] !== old[key]) || pinnedProbe(view) !== pinnedProbe(old)) onChange();
  });
  useClock.subscribe(({ time, direction }, old) => {
    if (direction !== old.direction || (direction === 0 && time !== old.time)) onChange();
  });
}

/** Applies the view settings that are valid for any problem: the view mode, the tab, the curve and the layers. */
export function applyPanels({
  layers,
  route = true,
  colourBy,
  view = "stage",
  tab = "edit",
  curve = "commitment",
}: ViewSetup): void {
  const defaults = { ...DEFAULT_LAYERS, trails: prefersTrails(currentProblem()) };
  const shown = Object.fromEntries(LAYER_NAMES.map((name) => [name, layers?.includes(name) ?? defaults[name]]));
  showMode(view);
  showTab(tab);
  showCurve(curve);
  setLayers({ ...shown, route, byStart: colourBy === "start" });
}

export function applyView(setup: ViewSetup): void {
  const { time, playing, backwards, camera, axes, probe } = setup;
  applyPanels(setup);
  resetTool();
  setAxes(axes ?? defaultAxes(currentProblem()));
  if (camera) setCamera(camera);
  if (probe) setProbe({ point: probe, pinned: true });
  const moves = playing && !prefersReducedMotion();
  seek(time ?? (moves ? 0 : currentHorizon() * (playing ? 1 : 0.5)));
  setHeading(backwards ? -1 : 1);
  if (moves) play(backwards ? -1 : 1);
  else pause();
}
