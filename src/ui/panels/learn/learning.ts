/** Runs learning when the user presses the Learn button. */

import type { Vector } from "../../../math/linalg/vector.ts";
import type { Protocol } from "../../../math/model.ts";
import { intoPlane } from "../../../render/frame.ts";
import { delay } from "../../../workers/newest-request.ts";
import { isCancellation } from "../../../workers/worker-handle.ts";
import { commit, currentProblem, preview, useDocument, type Gesture } from "../../foundation/state/document.ts";
import { fitStage, useView } from "../../foundation/state/view.ts";
import { rememberAnchor } from "./anchors.ts";
import type { Progress } from "./learner.worker.ts";
import {
  beginRun,
  recordOutcome,
  recordProgress,
  reportFailure,
  setPhase,
  startLearner,
  useLearning,
} from "./progress.ts";

/**
 * Learning often finishes too fast to watch, so its first steps are shown one at a time, and playback then speeds up.
 */
const PLAYBACK = { milliseconds: 35, stepsPerSpeedUp: 16 };

/**
 * A run is treated as one gesture, so it makes one undo step, which also pins the old protocol as A. Any other edit, or
 * an undo, ends the run.
 */
class LearningRun {
  private readonly worker = startLearner();
  private readonly gesture: Gesture = { quick: true, pins: true };
  private readonly unsubscribe: () => void;
  private progress?: Progress;
  private wake?: () => void;

  constructor() {
    preview(this.gesture, (problem) => problem);
    this.unsubscribe = useDocument.subscribe(({ gesture }) => gesture !== this.gesture && this.close());
    this.run().catch((error: unknown) => {
      if (isCancellation(error)) return;
      this.stop();
      reportFailure(error);
    });
  }

  pause(): void {
    setPhase("paused");
    this.show(this.progress?.current);
  }

  resume(): void {
    setPhase("running");
    this.wake?.();
  }

  stop(): void {
    this.show(this.progress?.best);
    commit(this.gesture);
    recordOutcome();
    revealGuides();
  }

  private async run(): Promise<void> {
    const problem = currentProblem();
    while (!this.progress?.done) {
      const steps = 1 + Math.floor(useLearning.getState().run.history.length / PLAYBACK.stepsPerSpeedUp);
      const [progress] = await Promise.all([
        this.worker.call((job) =>
          job.advance(steps, this.progress ? undefined : { problem, before: problem.protocol }),
        ),
        delay(PLAYBACK.milliseconds),
      ]);
      if (useLearning.getState().phase === "paused") await new Promise<void>((resolve) => (this.wake = resolve));
      if (useDocument.getState().gesture !== this.gesture) return;
      this.progress = progress;
      rememberAnchor(progress.best, problem);
      recordProgress(progress);
      this.show(progress.current);
    }
    this.stop();
  }

  private show(protocol?: Protocol): void {
    preview(
      this.gesture,
      (problem) => (protocol ? { ...problem, protocol } : problem),
      useLearning.getState().phase === "running",
    );
  }

  private close(): void {
    this.unsubscribe();
    this.worker.terminate();
    this.wake?.();
    active = undefined;
    setPhase("idle");
  }
}

/**
 * A guide point outside this middle fraction of the camera's span has its ellipse cut off, or lies under the legend.
 */
const SAFE_FRACTION = 0.84;

/** Fits the stage if learning has moved a guide point to its edge or beyond. */
export function revealGuides(fraction = SAFE_FRACTION): void {
  const {
    camera: { centre, span },
    axes,
  } = useView.getState();
  const isOutside = (point: Vector): boolean =>
    point.some((value, i) => Math.abs(value - centre[i]) > (fraction * span[i]) / 2);
  if (currentProblem().protocol.intervals.some(({ nu }) => isOutside(intoPlane(axes, nu, centre[0])))) fitStage();
}

let active: LearningRun | undefined;

export function startLearning(): void {
  if (active) return;
  beginRun();
  active = new LearningRun();
}

export const pauseLearning = (): void => active?.pause();
export const resumeLearning = (): void => active?.resume();
export const stopLearning = (): void => active?.stop();
