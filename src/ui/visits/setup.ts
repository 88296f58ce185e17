import { LAYER_NAMES, type Setup, type Step } from "../../teaching/lesson.ts";
import { pause, play, prefersStillness, seek, useClock } from "../state/clock.ts";
import { currentHorizon, currentProblem } from "../state/document.ts";
import { carryingPinned } from "../state/pinning.ts";
import { CALM_LAYERS, useLab, type Lab } from "../state/view.ts";
import { openProblem, setAxes } from "../state/view-actions.ts";

const pinnedProbe = ({ probe }: Lab): Setup["probe"] => (probe?.pinned ? probe.point : undefined);

export function captureSetup(): Step["setup"] {
  const lab = useLab.getState();
  const { pinned, layers, view, tab, curve, camera, axes } = lab;
  const { time, direction } = useClock.getState();
  return {
    problem: currentProblem(),
    pinned: pinned ?? undefined,
    time,
    playing: direction !== 0,
    layers: LAYER_NAMES.filter((name) => layers[name]),
    probe: pinnedProbe(lab),
    ...{ view, tab, curve, camera, axes },
  };
}

const CAPTURED = ["pinned", "layers", "view", "tab", "curve", "camera", "axes"] as const;

/** Calls back when `captureSetup` would give another view. Playback and a probe that follows the pointer do not count. */
export function watchView(onChange: () => void): void {
  useLab.subscribe((lab, old) => {
    if (CAPTURED.some((key) => lab[key] !== old[key]) || pinnedProbe(lab) !== pinnedProbe(old)) onChange();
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
    useLab.setState({ pinned: null });
    openProblem(problem);
    useLab.setState({ pinned });
  });
  const shown = layers
    ? (Object.fromEntries(LAYER_NAMES.map((name) => [name, layers.includes(name)])) as Lab["layers"])
    : CALM_LAYERS;
  useLab.setState({ view, tab, curve, layers: shown });
  setAxes(axes ?? useLab.getState().axes);
  useLab.setState({ ...(camera && { camera }), probe: probe ? { point: probe, pinned: true } : null });
  const moves = playing && !prefersStillness();
  seek(time ?? (moves ? 0 : currentHorizon() * (playing ? 1 : 0.5)));
  if (moves) play();
  else pause();
}
