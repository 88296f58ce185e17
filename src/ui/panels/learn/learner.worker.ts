import type { Learning } from "../../../math/learning/learner.ts";
import type { Losses, LossShare } from "../../../math/learning/loss.ts";
import type { Protocol } from "../../../math/model.ts";
import { adviceOnCorridor, adviceOnGuideReach, type LearningAdvice } from "../../../problem/learning-advice.ts";
import { learnerFor } from "../../../problem/learning.ts";
import type { Problem } from "../../../problem/problem.ts";
import { riskVerdictsAfterLearning, type RiskVerdict } from "../../../problem/risk-verdicts.ts";
import { verdictsAfterLearning, type Verdict } from "../../../problem/verdicts.ts";
import { serve } from "../../../workers/serve.ts";

export interface Start {
  /** The problem to learn. Bounds and penalties are measured from this problem's protocol. */
  readonly problem: Problem;
  /** The protocol to start from. The default is the protocol of `problem`. */
  readonly from?: Protocol;
  /** The protocol whose loss is reported as "before", for comparison with the result. */
  readonly before: Protocol;
}

export interface Progress {
  readonly current: Protocol;
  readonly best: Protocol;
  /** The losses of the steps since the last report. */
  readonly losses: readonly Losses[];
  readonly bestLosses: Losses;
  readonly shares: { readonly before: readonly LossShare[]; readonly after: readonly LossShare[] };
  readonly done: boolean;
  /** Whether each aim is met. This field and those below are set only when the run is done. */
  readonly verdicts?: readonly Verdict[];
  readonly risks?: readonly RiskVerdict[];
  /** Advice on what limited the result, apart from the aims: the bound on the guide points, or the corridor. */
  readonly advice?: LearningAdvice;
}

const SLICE_MILLISECONDS = 80;

export class LearningJob {
  private run?: { learner: Learning; start: Start; before: LossShare[]; reported: number };

  /** Takes up to `steps` learning steps, and stops early if they take too long. Passing `start` begins a new run. */
  advance(steps: number, start?: Start): Progress {
    if (start) {
      const learner = learnerFor(start.problem, start.from);
      this.run = { learner, start, before: learner.sharesBefore(start.before), reported: 0 };
    }
    if (!this.run) throw new Error("Learning has not begun.");
    const { learner, reported } = this.run;
    const { problem } = this.run.start;
    const deadline = performance.now() + SLICE_MILLISECONDS;
    let done = false;
    for (let n = 0; n < steps && !done && performance.now() < deadline; n++) done = !learner.step();
    this.run.reported = learner.history.length;
    // Learning may have added terms to the loss or changed their margins. Recompute the "before" values, so that they
    // use the same loss as the "after" values.
    if (done) this.run.before = learner.sharesBefore(this.run.start.before);
    const best = learner.bestProtocol;
    return {
      current: learner.currentProtocol,
      best,
      losses: learner.history.slice(reported),
      bestLosses: learner.bestLosses,
      shares: { before: this.run.before, after: learner.bestShares },
      done,
      ...(done && {
        verdicts: verdictsAfterLearning(problem, best),
        risks: riskVerdictsAfterLearning(problem, best),
        advice: adviceOnGuideReach(problem, best) ?? adviceOnCorridor(problem, best),
      }),
    };
  }
}

serve(new LearningJob());
