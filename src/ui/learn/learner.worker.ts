import type { Learner } from "../../math/learning/learner.ts";
import type { Losses } from "../../math/learning/loss.ts";
import type { Protocol } from "../../math/model.ts";
import { learnerFor } from "../../problem/learning.ts";
import type { Problem } from "../../problem/problem.ts";
import { serve } from "../../workers/serve.ts";

export interface Progress {
  readonly current: Protocol;
  readonly best: Protocol;
  /** The losses of the steps since the last report. */
  readonly losses: readonly Losses[];
  readonly done: boolean;
}

const SLICE_MILLISECONDS = 80;

export class LearningJob {
  private learner?: Learner;
  private reported = 0;

  /** Takes up to `steps` steps, and fewer if they are slow. The first call begins from `problem`. */
  advance(steps: number, problem?: Problem): Progress {
    if (problem) this.learner = learnerFor(problem);
    const { learner } = this;
    if (!learner) throw new Error("Learning has not begun.");
    const deadline = performance.now() + SLICE_MILLISECONDS;
    let done = false;
    for (let n = 0; n < steps && !done && performance.now() < deadline; n++) done = !learner.step();
    const losses = learner.history.slice(this.reported);
    this.reported = learner.history.length;
    return { current: learner.currentProtocol, best: learner.bestProtocol, losses, done };
  }
}

serve(new LearningJob());
