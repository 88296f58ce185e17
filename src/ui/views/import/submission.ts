import { create } from "zustand";
import type { PointSets } from "../../../formats/import/point-sets.ts";
import { pause, seek } from "../../foundation/state/clock.ts";
import { currentHorizon, documentSignal } from "../../foundation/state/document.ts";
import { selectTool, setLayers, setParticlesAside, showTab, useView } from "../../foundation/state/view.ts";

/** The samples, controls or scores that a user submits for grading, with the name of their file. */
export type Submission = PointSets & { readonly name: string; readonly assumptions: readonly string[] };

/** The submission that is being graded. */
export const useGrading = create<{ submission?: Submission }>(() => ({}));

export function showTime(time = currentHorizon()): void {
  pause();
  seek(time);
}

/** Starts grading. The stage shows the submission's points over the exact density, and hides the lab's particles. */
export function startGrading(submission: Submission): void {
  useGrading.setState({ submission });
  documentSignal().addEventListener("abort", stopGrading);
  showTab("trust");
  selectTool("move");
  setLayers({ density: true });
  setParticlesAside();
  showTime(submission.slices[submission.slices.length - 1].t);
}

export function stopGrading(): void {
  documentSignal().removeEventListener("abort", stopGrading);
  if (!useGrading.getState().submission) return;
  useGrading.setState({ submission: undefined });
  if (useView.getState().particlesSetAside) setLayers({ particles: true });
}
