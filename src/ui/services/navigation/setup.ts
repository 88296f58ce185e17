/** Turns what the lab shows into a `Setup`, as links and lessons store it, and back. */

import { LAYER_NAMES, type Setup, type Step } from "../../../teaching/lesson.ts";
import { defaultAxes } from "../../foundation/geometry/projection.ts";
import { pause, play, prefersReducedMotion, seek, setHeading, useClock } from "../../foundation/state/clock.ts";
import { currentHorizon, currentProblem, useDocument } from "../../foundation/state/document.ts";
import {
  DEFAULT_LAYERS,
  pinnedProbe,
  prefersTrails,
  putDownTool,
  setAxes,
  setCamera,
  setLayers,
  setProbe,
  showCurve,
  showMode,
  showTab,
  useView,
} from "../../foundation/state/view.ts";

/** All of a setup but its problems. */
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
 * Calls back when `captureView` would give another view. Playback and a probe that follows the pointer do not count.
 */
export function watchView(onChange: () => void): void {
  useView.subscribe((view, old) => {
    if (CAPTURED.some((key) => view[key] !== old[key]) || pinnedProbe(view) !== pinnedProbe(old)) onChange();
  });
  useClock.subscribe(({ time, direction }, old) => {
    if (direction !== old.direction || (direction === 0 && time !== old.time)) onChange();
  });
}

/** The part of a view that suits any problem. */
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
  putDownTool();
  setAxes(axes ?? defaultAxes(currentProblem()));
  if (camera) setCamera(camera);
  if (probe) setProbe({ point: probe, pinned: true });
  const moves = playing && !prefersReducedMotion();
  seek(time ?? (moves ? 0 : currentHorizon() * (playing ? 1 : 0.5)));
  setHeading(backwards ? -1 : 1);
  if (moves) play(backwards ? -1 : 1);
  else pause();
}
