import { create } from "zustand";
import type { PointSets } from "../../formats/import/slices.ts";
import { pause, seek } from "../state/clock.ts";
import { currentHorizon, isAnotherProblem, useDocument } from "../state/document.ts";
import { pickUpTool, setLayers, showTab } from "../state/view.ts";

/** Someone's own samples, controls or scores, under the name of their file. */
export type Submission = PointSets & { readonly name: string };

/** The submission that is being graded. */
export const useGrading = create<{ submission?: Submission }>(() => ({}));

export function showTime(time = currentHorizon()): void {
  pause();
  seek(time);
}

let stopWatching: (() => void) | undefined;

/** The submission's points take the place of the lab's own particles, over the exact density. */
export function startGrading(submission: Submission): void {
  useGrading.setState({ submission });
  stopWatching ??= useDocument.subscribe(({ problem }, { problem: previous }) => {
    if (isAnotherProblem(problem, previous)) stopGrading();
  });
  showTab("trust");
  pickUpTool("move");
  setLayers({ density: true, particles: false });
  showTime(submission.slices[submission.slices.length - 1].t);
}

export function stopGrading(): void {
  stopWatching?.();
  stopWatching = undefined;
  useGrading.setState({ submission: undefined });
  setLayers({ particles: true });
}
