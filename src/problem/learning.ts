import { Learner } from "../math/learning/learner.ts";
import { DEFAULT_LEARNING, type LearningSettings } from "../math/learning/settings.ts";
import { symmetricSpectrum } from "../math/linalg/eigen.ts";
import { couplingOf, dimensionOf } from "../math/model.ts";
import { brief, InputError } from "./input-error.ts";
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

/** The paper's parameters are measured from a corridor, so without one the free parameters are used. */
export function learningSettingsOf({ learning, objective }: Problem): LearningSettings {
  return { ...DEFAULT_LEARNING, ...learning, ...(!objective?.corridor && { parameters: "free" }) };
}

export function checkLearnable(problem: Problem): void {
  const { corridor, obstacles = [] } = problem.objective ?? {};
  const settings = learningSettingsOf(problem);
  if (dimensionOf(problem) !== 2) {
    throw new InputError(
      ["learning"],
      `needs a corridor or obstacles, which are 2-D, and this problem is ${dimensionOf(problem)}-D`,
      "Open a 2-D problem to learn",
    );
  }
  if (couplingOf(problem) === "matched" && problem.source.kind !== "point")
    throw new InputError(
      ["coupling"],
      "is matched, and learning needs it independent",
      "Learn first, and match afterwards",
    );
  if (!corridor && obstacles.length === 0) {
    throw new InputError(
      ["objective"],
      "has neither a corridor nor an obstacle, so there is nothing to learn",
      "Add one",
    );
  }
  const bounds = [
    ...(settings.parameters === "paper" ? [["minStiffness", "maxStiffness"] as const] : []),
    ...(settings.learnKappa ? [["minNoise", "maxNoise"] as const] : []),
  ];
  for (const [low, high] of bounds) {
    if (settings[low] > settings[high])
      throw new InputError(["learning", low], `is above ${high}`, `Make it at most ${brief(settings[high])}`);
  }
}

/** Notes on the coefficients that lie outside their bounds, which learning moves inside before it starts. */
export function startingNotes(problem: Problem): string[] {
  const { parameters, learnSigma, learnKappa, maxStiffness, maxDrift, minNoise, maxNoise } =
    learningSettingsOf(problem);
  const { intervals } = problem.protocol;
  const outside = {
    "stiffness β":
      parameters === "free" && intervals.some(({ beta }) => symmetricSpectrum(beta).values[1] > maxStiffness),
    "drift σ": learnSigma && intervals.some(({ sigma }) => sigma.flat().some((entry) => Math.abs(entry) > maxDrift)),
    "noise κ": learnKappa && intervals.some(({ kappa }) => kappa < minNoise || kappa > maxNoise),
  };
  return Object.entries(outside).flatMap(([name, is]) =>
    is ? `Some ${name} lies outside its bounds, and learning starts it on them.` : [],
  );
}

/** Notes on the settings in `asked` that have no effect. `problem` must already hold them. */
export function unusedSettingNotes(problem: Problem, asked: Partial<LearningSettings>): string[] {
  const { optimizer, parameters } = learningSettingsOf(problem);
  const notes = [
    optimizer === "lbfgs" &&
      (asked.iterations ?? asked.rate) !== undefined &&
      "L-BFGS runs to convergence, so iterations and rate are not used. They are for the optimizers adam and descent.",
    asked.parameters === "paper" &&
      parameters !== "paper" &&
      "The paper's parameters need a corridor, so the free ones are learned instead.",
  ];
  return notes.filter((note) => note !== false);
}
