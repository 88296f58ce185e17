import { Learner } from "../math/learning/learner.ts";
import { InputError } from "./input-error.ts";
import { checkLearnable, learningSettingsOf } from "./learning-rules.ts";
import type { Problem } from "./problem.ts";

/** A learner at its start, or an `InputError` that says why this problem cannot be learned. */
export function learnerFor(problem: Problem): Learner {
  checkLearnable(problem);
  const learner = new Learner(problem, problem.objective ?? {}, learningSettingsOf(problem));
  if (learner.usable) return learner;
  throw new InputError(
    ["learning"],
    "starts from a protocol that float64 cannot compute",
    "Weaken the drift σ, or tighten the bounds",
  );
}
