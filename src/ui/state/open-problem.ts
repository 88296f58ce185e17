/** Opens a problem, and keeps the view in step with the document. */

import { dimensionOf, horizonOf } from "../../math/model.ts";
import type { Problem } from "../../problem/problem.ts";
import { defaultAxes } from "../geometry/projection.ts";
import { seek, useClock } from "./clock.ts";
import { edit, isAnotherProblem, useDocument } from "./document.ts";
import { dismiss, notify } from "./notices.ts";
import { pinnedAcross, recordPinChange } from "./pinning.ts";
import {
  adaptToDimension,
  adaptToEdit,
  fitStage,
  forgetAngles,
  putDownTool,
  setAxes,
  setLayers,
  setPinned,
  useView,
} from "./view.ts";

/** Replaces the problem, as one step that can be undone. */
export function openProblem(problem: Problem): void {
  dismiss("pinned");
  edit(() => problem);
  forgetAngles();
  putDownTool();
  setAxes(defaultAxes(problem));
}

/** Keeps the selection, the plane, the clock and protocol A valid whenever the problem changes, by undo too. */
export function syncViewWithDocument(): void {
  useDocument.subscribe(({ problem }, { problem: previous }) => {
    if (problem === previous) return;
    const carried = pinnedAcross(previous, problem);
    if (carried !== undefined) setPinned(null);
    adaptToEdit(problem);
    const [horizon, oldHorizon] = [problem, previous].map(({ protocol }) => horizonOf(protocol));
    if (horizon !== oldHorizon) seek((useClock.getState().time / oldHorizon) * horizon);
    if (dimensionOf(problem) !== dimensionOf(previous)) changeDimension(problem, previous);
    else if (dimensionOf(problem) === 1 && horizon !== oldHorizon) fitStage();
    else if (isAnotherProblem(problem, previous)) fitStage();
    if (carried) setPinned(carried);
  });
}

function changeDimension(problem: Problem, previous: Problem): void {
  const { pinned } = useView.getState();
  // A notice may be offering to pin a problem of the old dimension.
  dismiss("pinned");
  adaptToDimension(problem);
  // Without its trails, a cloud on a line is only a column of dots.
  if ([problem, previous].map(dimensionOf).includes(1)) setLayers({ trails: dimensionOf(problem) === 1 });
  fitStage();
  if (!pinned) return;
  recordPinChange(previous, pinned);
  notify({
    topic: "pinned",
    kind: "info",
    title: "Protocol A was unpinned, because this problem has another dimension.",
    action: { label: "Open A instead", run: () => openProblem(pinned) },
  });
}
