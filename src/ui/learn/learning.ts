import { create } from "zustand";
import type { Losses } from "../../math/learning/loss.ts";
import type { Vector } from "../../math/linalg/vector.ts";
import type { Protocol } from "../../math/model.ts";
import { messageOf } from "../../problem/input-error.ts";
import type { Problem } from "../../problem/problem.ts";
import { isCancellation, WorkerHandle } from "../../workers/worker-handle.ts";
import { commit, currentProblem, preview, useDocument, type Gesture } from "../state/document.ts";
import { notify } from "../state/notices.ts";
import { fitStage, useView } from "../state/view.ts";
import type { LearningJob, Progress } from "./learner.worker.ts";

interface Learning {
  readonly phase: "idle" | "running" | "paused";
  /** The losses of the present run, or else of the last one. */
  readonly history: readonly Losses[];
  /** The problem that the last run ended with. */
  readonly outcome?: Problem;
}

export const useLearning = create<Learning>(() => ({ phase: "idle", history: [] }));

/** The losses of the present run, or of the last for as long as its outcome is what the stage shows. */
export function useLossHistory(problem: Problem): readonly Losses[] {
  const { phase, history, outcome } = useLearning();
  const stands = (["protocol", "source", "target", "objective"] as const).every(
    (key) => problem[key] === outcome?.[key],
  );
  return phase !== "idle" || stands ? history : [];
}

/** Learning is often over sooner than an eye can follow, so its first steps are shown one by one. */
const PLAYBACK = { milliseconds: 35, stepsPerSpeedUp: 16 };

/** A whole run is one gesture, and so one step of the history, which also pins A. Any other edit, or an undo, ends it. */
class LearningRun {
  private readonly worker = new WorkerHandle<LearningJob>(
    new Worker(new URL("./learner.worker.ts", import.meta.url), { type: "module" }),
  );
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
      notify({
        topic: "learning",
        kind: "error",
        title: "Learning stopped, with the best protocol so far.",
        lines: [messageOf(error)],
      });
    });
  }

  pause(): void {
    useLearning.setState({ phase: "paused" });
    this.show(this.progress?.current);
  }

  resume(): void {
    useLearning.setState({ phase: "running" });
    this.wake?.();
  }

  stop(): void {
    this.show(this.progress?.best);
    commit(this.gesture);
    useLearning.setState({ outcome: currentProblem() });
    revealGuides();
  }

  private async run(): Promise<void> {
    const problem = currentProblem();
    while (!this.progress?.done) {
      const steps = 1 + Math.floor(useLearning.getState().history.length / PLAYBACK.stepsPerSpeedUp);
      const [progress] = await Promise.all([
        this.worker.call((job) => job.advance(steps, this.progress ? undefined : problem)),
        new Promise((resolve) => setTimeout(resolve, PLAYBACK.milliseconds)),
      ]);
      if (useLearning.getState().phase === "paused") await new Promise<void>((resolve) => (this.wake = resolve));
      if (useDocument.getState().gesture !== this.gesture) return;
      this.progress = progress;
      useLearning.setState(({ history }) => ({ history: [...history, ...progress.losses] }));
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
    useLearning.setState({ phase: "idle" });
  }
}

/**
 * A guide point outside this middle fraction of the camera's span has its ellipse cut off, or lies under the legend.
 */
const SAFE_FRACTION = 0.84;

/** Fits the stage if learning has moved a guide point to its edge or beyond. */
function revealGuides(): void {
  const { centre, span } = useView.getState().camera;
  const isOutside = (point: Vector): boolean =>
    point.some((value, i) => Math.abs(value - centre[i]) > (SAFE_FRACTION * span[i]) / 2);
  if (currentProblem().protocol.intervals.some(({ nu }) => isOutside(nu))) fitStage();
}

let active: LearningRun | undefined;

export function startLearning(): void {
  if (active) return;
  useLearning.setState({ phase: "running", history: [], outcome: undefined });
  active = new LearningRun();
}

export const pauseLearning = (): void => active?.pause();
export const resumeLearning = (): void => active?.resume();
export const stopLearning = (): void => active?.stop();
