/** Keeps the view consistent with the document when a document is opened, and after every edit and undo. */

import type { LabDocument } from "../../../formats/document.ts";
import { dimensionOf, horizonOf } from "../../../math/model.ts";
import { defaultAxes } from "../geometry/projection.ts";
import { seek, setHeading, useClock } from "./clock.ts";
import { currentProblem, replaceDocument, useDocument } from "./document.ts";
import { dismiss } from "./notices.ts";
import { closeDialog, useShell } from "./shell.ts";
import { adaptToDocument, adaptToEdit, fitStage, prefersTrails, setAxes, setLayers } from "./view.ts";

/** Puts a document on the screen. Other code should call `openDocument`, which first saves the previous document. */
export function showDocument(document: LabDocument): void {
  const previous = currentProblem();
  const { problem } = document.history.present;
  replaceDocument(document);
  adaptToDocument(problem);
  setHeading(useClock.getState().direction || 1);
  if (prefersTrails(problem) !== prefersTrails(previous)) setLayers({ trails: prefersTrails(problem) });
  if (problem.source.kind === "point") setLayers({ byStart: false });
  fitStage();
  // The notices on this topic refer to the previous document.
  dismiss("document");
  if (useShell.getState().dialog !== "problems") closeDialog();
}

/** Keeps the selection and the clock valid whenever the problem changes, by undo too. */
export function syncViewWithDocument(): void {
  useDocument.subscribe(
    ({ problem, pinned, opening }, { problem: previous, pinned: previousPinned, opening: previousOpening }) => {
      if (problem === previous) return void (pinned !== previousPinned && seek(useClock.getState().time));
      adaptToEdit(problem);
      if (opening === previousOpening && dimensionOf(problem) !== dimensionOf(previous)) {
        // Within one document, the dimension changes only when momentum is added or removed.
        setAxes(defaultAxes(problem));
        setLayers({ trails: prefersTrails(problem) });
      }
      const [horizon, oldHorizon] = [problem, previous].map(({ protocol }) => horizonOf(protocol));
      if (horizon === oldHorizon && pinned === previousPinned) return;
      seek((useClock.getState().time / oldHorizon) * horizon);
      if (horizon !== oldHorizon && [problem, previous].every((each) => dimensionOf(each) === 1)) fitStage();
    },
  );
}
