import { dimensionOf } from "../../math/model.ts";
import { CONTROLS, type Setup } from "../../teaching/lesson.ts";
import { flushSave, saveWork } from "../files/saved-work.ts";
import { forgetHistory } from "../state/document.ts";
import { selectPart, type Part } from "../state/view.ts";
import { beginVisit, endVisit, useVisit, type OpenLesson } from "../state/visit.ts";
import { applySetup, captureSetup } from "./setup.ts";

/** The visitor's own work and view, while they are looking at something else. */
let own: Setup | undefined;

/** The part that the inspector opens on, by the first control that a lesson leaves free. */
const PART_OF: Partial<Record<(typeof CONTROLS)[number], Part>> = {
  target: "target",
  source: "source",
  corridor: "corridor",
};

/** Shows someone else's setup. The history starts afresh, so that undo cannot carry one's work into the other's. */
export function visit(setup: Setup, open: OpenLesson | null = null): void {
  if (!useVisit.getState().visiting) {
    flushSave();
    own = captureSetup();
  }
  beginVisit(open);
  applySetup(setup);
  const controls = open?.lesson.steps[open.step].controls ?? [];
  const part = PART_OF[CONTROLS.find((control) => controls.includes(control)) ?? "guides"] ?? "intervals";
  selectPart(part === "corridor" && setup.problem && dimensionOf(setup.problem) !== 2 ? "intervals" : part);
  forgetHistory();
}

export function returnToOwnWork(): void {
  if (own) applySetup(own);
  endVisit();
  forgetHistory();
}

/** What was visited becomes the saved work, as one step that can be undone. */
export function keepVisited(): void {
  const visited = captureSetup();
  returnToOwnWork();
  applySetup(visited);
  saveWork();
}
