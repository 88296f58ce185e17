import { pause, seek } from "../state/clock.ts";
import { currentHorizon, isAnotherProblem, useWork } from "../state/document.ts";
import { setLayers, useLab } from "../state/view.ts";
import { useImports, type Submission } from "./incoming.ts";

export function showTime(time = currentHorizon()): void {
  pause();
  seek(time);
}

let stopWatching: (() => void) | undefined;

/** The submission's points take the place of the lab's own particles, over the exact density. */
export function startGrading(submission: Submission): void {
  useImports.setState({ submission });
  stopWatching ??= useWork.subscribe(({ problem }, { problem: previous }) => {
    if (isAnotherProblem(problem, previous)) stopGrading();
  });
  useLab.setState({ tab: "trust", view: "stage", tool: "move" });
  setLayers({ density: true, particles: false });
  showTime(submission.slices[submission.slices.length - 1].t);
}

export function stopGrading(): void {
  stopWatching?.();
  stopWatching = undefined;
  useImports.setState({ submission: undefined });
  setLayers({ particles: true });
}
