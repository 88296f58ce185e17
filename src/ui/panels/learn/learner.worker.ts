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
  /** Bounds and penalties are measured from its protocol. */
  readonly problem: Problem;
  /** To go on from, if not that one. */
  readonly from?: Protocol;
  /** To compare the result with. */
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
  /** Once it is done. */
  readonly verdicts?: readonly Verdict[];
  readonly risks?: readonly RiskVerdict[];
  /** What held back the terms that are not aims. */
  readonly advice?: LearningAdvice;
}

const SLICE_MILLISECONDS = 80;

export class LearningJob {
  private run?: { learner: Learning; start: Start; before: LossShare[]; reported: number };

  /** Takes up to `steps` steps, and fewer if they are slow. With `start` it begins anew. */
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
    // Learning may have added terms or changed their margins, and both columns must be of the same loss.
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
