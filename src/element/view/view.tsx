/**
 * The contents of one `<bridge-lab-view>`. It reuses the lab's components, which keep their state in module-level
 * stores. So that elements do not share that state, the build wraps this bundle in a function, which each element calls
 * to get its own copy.
 */

import type { ReactNode } from "react";
import { createRoot } from "react-dom/client";
import { newDocument } from "../../formats/document.ts";
import { parseJson } from "../../formats/text/parse-json.ts";
import { dimensionOf } from "../../math/model.ts";
import { encodeProblem } from "../../problem/decode.ts";
import { InputError, messageOf } from "../../problem/input-error.ts";
import type { ProblemFile } from "../../problem/problem.ts";
import { Notes } from "../../problem/schema/notes.ts";
import { parseProblem } from "../../problem/schema/parse-problem.ts";
import { pause, play, seek, setScrubbing, startClock, useClock } from "../../ui/foundation/state/clock.ts";
import { currentHorizon, currentProblem, useDocument } from "../../ui/foundation/state/document.ts";
import { showDocument, syncViewWithDocument } from "../../ui/foundation/state/open-document.ts";
import themeStyle from "../../ui/foundation/theme/theme.css?raw";
import annotationStyle from "../../ui/views/scene/annotations.css?raw";
import sceneryStyle from "../../ui/views/scene/scenery.css?raw";
import { ClockBar } from "./ClockBar.tsx";
import { Picture } from "./Picture.tsx";
import { changeSettings, useSettings } from "./state.ts";
import viewStyle from "./view.css?raw";

export { changeSettings };

export type Points = Iterable<Iterable<number>>;

/**
 * A shadow root cannot declare fonts, so `@font-face` rules are removed. `rem` would depend on the host page's font
 * size, so it is converted to pixels.
 */
const STYLE = [themeStyle, sceneryStyle, annotationStyle, viewStyle]
  .join("")
  .replace(/@font-face[^}]*}/g, "")
  .replace(/([\d.]+)rem/g, (_, rems: string) => `${16 * Number(rems)}px`);

let emit: (event: Event) => void = () => undefined;
/** The host page may set the time and the points before the problem has loaded, so they are kept here. */
let wantedTime: number | undefined;
let wantedPoints: Points | null = null;

syncViewWithDocument();
useDocument.subscribe(({ history, opening }, before) => {
  if (opening === before.opening && history.present !== before.history.present)
    emit(new Event("change", { bubbles: true }));
});

export function showError(error: string): void {
  if (error !== useSettings.getState().error) emit(new ErrorEvent("error", { message: error }));
  changeSettings({ error });
}

/** Runs `change`. If it throws, as it does for bad input from the host page, the error is shown over the picture. */
function reporting(change: () => void): void {
  try {
    change();
    changeSettings({ error: undefined });
  } catch (error) {
    showError(messageOf(error));
  }
}

function flatPoints(): Float64Array | undefined {
  if (!wantedPoints || !useSettings.getState().hasProblem) return undefined;
  const dimension = dimensionOf(currentProblem());
  const rows = Array.from(wantedPoints, (row) => Array.from(row));
  if (rows.every((row) => row.length === dimension))
    return rows.length > 0 ? Float64Array.from(rows.flat()) : undefined;
  throw new InputError(["points"], "do not fit the problem", `Give a list of points with ${dimension} numbers each`);
}

export function setPoints(points: Points | null): void {
  wantedPoints = points;
  changeSettings({ points: undefined });
  if (useSettings.getState().hasProblem) reporting(() => changeSettings({ points: flatPoints() }));
}

export const getPoints = (): Points | null => wantedPoints;

/** Shows a problem. If it replaces an earlier problem, the clock stays at its current time. */
export function setProblem(given: ProblemFile | string): void {
  reporting(() => {
    const problem = parseProblem(typeof given === "string" ? parseJson(given) : given, new Notes());
    const time = useSettings.getState().hasProblem ? useClock.getState().time : wantedTime;
    showDocument(newDocument({ problem }));
    seek(time ?? currentHorizon() / 2);
    changeSettings({ hasProblem: true, points: undefined });
    changeSettings({ points: flatPoints() });
  });
}

export const getProblem = (): ProblemFile | null =>
  useSettings.getState().hasProblem ? encodeProblem(currentProblem()) : null;

export function setTime(time: number): void {
  if (!Number.isFinite(time)) return showError("The time is not a number. Give a time from 0 to the horizon.");
  wantedTime = time;
  seek(time);
}

export const getTime = (): number => (useSettings.getState().hasProblem ? useClock.getState().time : (wantedTime ?? 0));
export const setPlaying = (playing: boolean): void => (playing ? play() : pause());
export const getPlaying = (): boolean => useClock.getState().direction !== 0;

function View(): ReactNode {
  const { theme, controls, hasProblem, error } = useSettings();
  return (
    <div className="view" data-theme={theme}>
      <style>{STYLE}</style>
      {hasProblem && <Picture onError={showError} />}
      {hasProblem && controls !== "none" && (
        <ClockBar onUse={() => emit(new Event("clockchange", { bubbles: true }))} />
      )}
      {error && (
        <p className="error" role="alert">
          {error}
        </p>
      )}
    </div>
  );
}

/**
 * Renders the view in `container`, and dispatches its events from `host`. Returns a function that unmounts the view.
 */
export function mount(host: HTMLElement, container: HTMLElement): () => void {
  emit = (event) => host.dispatchEvent(event);
  const root = createRoot(container);
  root.render(<View />);
  // Scrubbing stops the clock from advancing without pausing it. That freezes the view while it is off the screen.
  setScrubbing(true);
  const stopClock = startClock();
  const watcher = new IntersectionObserver((entries) => {
    const isOnScreen = entries[entries.length - 1].isIntersecting;
    setScrubbing(!isOnScreen);
    changeSettings({ isOnScreen });
  });
  watcher.observe(host);
  return () => {
    watcher.disconnect();
    stopClock();
    root.unmount();
    changeSettings({ isOnScreen: false });
  };
}
