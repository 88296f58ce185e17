import { dimensionOf } from "../../math/model.ts";
import { CONTROLS, type Setup } from "../../teaching/lesson.ts";
import { flushSave, saveWork } from "../files/saved-work.ts";
import { forgetHistory } from "../state/document.ts";
import { useLab, type Part } from "../state/view.ts";
import { useVisit, type OpenLesson } from "../state/visit.ts";
import { applySetup, captureSetup } from "./setup.ts";

let own: Setup | undefined;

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
  useVisit.setState({ visiting: true, open });
  applySetup(setup);
  const controls = open?.lesson.steps[open.step].controls ?? [];
  const part = PART_OF[CONTROLS.find((control) => controls.includes(control)) ?? "guides"] ?? "intervals";
  useLab.setState({
    part: part === "corridor" && setup.problem && dimensionOf(setup.problem) !== 2 ? "intervals" : part,
    component: 0,
  });
  forgetHistory();
}

export function returnToOwnWork(): void {
  if (own) applySetup(own);
  useVisit.setState({ visiting: false, open: null });
  forgetHistory();
}

/** What was visited becomes the saved work, as one step that can be undone. */
export function keepVisited(): void {
  const visited = captureSetup();
  returnToOwnWork();
  applySetup(visited);
  saveWork();
}
