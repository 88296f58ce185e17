import { hasCostsOrAims, Learner, type Learning } from "../math/learning/learner.ts";
import { stiffnessBlocksOf } from "../math/learning/parameters/free.ts";
import { RiskLearner, statesRisk } from "../math/learning/risk-learner.ts";
import type { LearningSettings } from "../math/learning/settings.ts";
import { symmetricSpectrum } from "../math/linalg/eigen.ts";
import { Matrix } from "../math/linalg/matrix.ts";
import { largest, type Rows } from "../math/linalg/vector.ts";
import { blockStiffness, dimensionOf, legEndsOf, legIndexAt, noiseSizeOf, type Protocol } from "../math/model.ts";
import { timeTextOf } from "./data-clock.ts";
import { brief, counted, InputError, messageOf } from "./input-error.ts";
import { checkLegSize, LIMITS } from "./limits.ts";
import { isSame, type Problem } from "./problem.ts";

/** A learner at its start, or an `InputError` that says why this problem cannot be learned. See `Learner` for `from`. */
export function learnerFor(problem: Problem, from?: Protocol): Learning {
  checkLearnable(problem);
  const learner = new (statesRisk(problem) ? RiskLearner : Learner)(problem, learningSettingsOf(problem), from);
  if (learner.usable) return learner;
  const hasDrift =
    problem.learning.learnSigma || problem.protocol.intervals.some(({ sigma }) => sigma.flat().some(Boolean));
  const remedy = hasDrift ? "Weaken the drift σ" : "Bring the stiffness β, the noise κ and the variances closer to 1";
  throw new InputError(
    ["learning"],
    "starts from a protocol that float64 cannot compute",
    `${remedy}, or tighten the bounds`,
  );
}

/** The paper's parameters are measured from a corridor, so without one others are used. */
export function learningSettingsOf(problem: Problem): LearningSettings {
  const settings = problem.learning;
  if (settings.parameters !== "paper" || problem.objective.corridor) return settings;
  return { ...settings, parameters: dimensionOf(problem) > 2 ? "blocks" : "free" };
}

export function hasSomethingToLearn(problem: Problem): boolean {
  const { corridor, obstacles } = problem.objective;
  return corridor !== undefined || obstacles.length > 0 || hasCostsOrAims(problem, learningSettingsOf(problem));
}

export function checkLearnable(problem: Problem): void {
  if (problem.source.kind === "noised")
    throw new InputError(
      ["A noised source"],
      "allows no learning, because it changes with the protocol",
      "Start from a point or a mixture",
    );
  if (problem.coupling === "schrodinger") {
    throw new InputError(
      ["The Schrödinger coupling"],
      "allows no learning, because the ends that it reaches change with the protocol",
      "Learn under the matched coupling, and then choose the Schrödinger coupling again",
    );
  }
  if (!hasSomethingToLearn(problem)) {
    throw new InputError(
      ["objective"],
      "has no corridor, obstacle or aim, so there is nothing to learn",
      "Add one, or give learning an effortWeight or a potentialWeight",
    );
  }
  const settings = learningSettingsOf(problem);
  const bounds = [
    ...(settings.parameters === "paper" ? [["minStiffness", "maxStiffness"] as const] : []),
    ...(settings.learnKappa ? [["minNoise", "maxNoise"] as const] : []),
  ];
  for (const [low, high] of bounds) {
    if (settings[low] > settings[high])
      throw new InputError(["learning", low], `is above ${high}`, `Make it at most ${brief(settings[high])}`);
  }
  problem.objective.aims.forEach(({ kind, time }, n) => {
    if (kind !== "commitment" || canCommitAt(problem, time)) return;
    const tiny = weightsAheadAt(problem, time).find((weight) => weight > 0 && weight < LEAST_RIVAL_WEIGHT);
    const cause = `is about commitment, but at ${timeTextOf(problem, time)} the cloud has only one ending ahead`;
    throw new InputError(
      ["objective", "aims", n],
      tiny ? `${cause}, apart from one with a weight of ${tiny.toExponential(1)}` : cause,
      `${tiny ? "Raise that weight" : "Add an ending"}, or remove the aim`,
    );
  });
  checkLearningSize(problem, settings);
}

/** What `checkLearnable` would throw, if anything. */
export function whyNotLearnable(problem: Problem): string | undefined {
  try {
    checkLearnable(problem);
    return undefined;
  } catch (error) {
    return messageOf(error);
  }
}

/** An ending with less weight than this is never drawn, and is lost in the rounding of the other weights. */
const LEAST_RIVAL_WEIGHT = 1e-15;

const weightsAheadAt = (problem: Problem, time: number): number[] =>
  legEndsOf(problem)[legIndexAt(problem, time)].components.map(({ weight }) => weight);

export const canCommitAt = (problem: Problem, time: number): boolean =>
  weightsAheadAt(problem, time).filter((weight) => weight >= LEAST_RIVAL_WEIGHT).length > 1;

function checkLearningSize(problem: Problem, { parameters, learnSigma, learnKappa }: LearningSettings): void {
  const { source, target, protocol } = problem;
  const d = dimensionOf(problem);
  const count = protocol.intervals.length;
  const most = Math.floor(LIMITS.learningSize / d ** 2);
  if (count > most) {
    const cause = `has ${counted(count, "interval")}, and learning in dimension ${d} takes at most ${brief(most)}`;
    throw new InputError(["protocol"], cause, "Use fewer intervals");
  }
  const own = { paper: 2, guides: d, blocks: d + stiffnessBlocksOf(problem).length, free: d + d * d }[parameters];
  const total = count * (own + (learnSigma ? d * d : 0) + (learnKappa ? 1 : 0));
  if (total > LIMITS.parameters) {
    const cause = `has ${counted(total, "parameter")}, above the limit of ${brief(LIMITS.parameters)}`;
    throw new InputError(["learning"], cause, "Use fewer intervals, or learn blocks or guides, without the drift σ");
  }
  if (d > 2 && source.kind === "mixture")
    checkLegSize(source.components.length, target.components.length, d, ["learning"]);
}

/** The greatest eigenvalue of any β. */
export const stiffestOf = ({ intervals }: Protocol): number =>
  largest(intervals.flatMap(({ beta }) => symmetricSpectrum(beta).values));

/** A norm bounds the eigenvalues, and mostly spares the page from finding those of hundreds of matrices. */
export const isStifferThan = ({ intervals }: Protocol, bound: number): boolean =>
  intervals.some(
    ({ beta }) => Matrix.fromRows(beta).norm1() > bound && largest(symmetricSpectrum(beta).values) > bound,
  );

/** Notes on the coefficients that learning cannot start from as they are. */
export function startingNotes(problem: Problem): string[] {
  const { parameters, learnSigma, learnKappa, maxStiffness, maxDrift, minNoise, maxNoise } =
    learningSettingsOf(problem);
  const { intervals } = problem.protocol;
  const outside = {
    "stiffness β": (parameters === "free" || parameters === "blocks") && isStifferThan(problem.protocol, maxStiffness),
    "drift σ": learnSigma && intervals.some(({ sigma }) => sigma.flat().some((entry) => Math.abs(entry) > maxDrift)),
    "noise κ":
      learnKappa && intervals.some(({ kappa }) => noiseSizeOf(kappa) < minNoise || noiseSizeOf(kappa) > maxNoise),
  };
  const notes = [
    ...Object.entries(outside).map(
      ([name, is]) => is && `Some ${name} lies outside its bounds, and learning starts it on them.`,
    ),
    parameters === "blocks" &&
      !intervals.every(({ beta }) => isByBlock(beta, problem)) &&
      "Some stiffness β is not one number per block, and learning starts it from the mean of each block's diagonal.",
    parameters === "guides" &&
      intervals.every(({ beta }) => beta.flat().every((entry) => entry === 0)) &&
      "The stiffness β is zero throughout, so the guides have no effect. Learn the stiffness too.",
  ];
  return notes.filter((note) => note !== false);
}

/** Whether the penalty on rough stiffness would change this protocol even if no other term did. */
export function willBeSmoothed(problem: Problem): boolean {
  const { parameters, stiffnessWeight } = learningSettingsOf(problem);
  const [first, ...rest] = problem.protocol.intervals;
  const startsFromOwn = parameters === "free" || parameters === "blocks";
  return startsFromOwn && stiffnessWeight > 0 && rest.some(({ beta }) => !isSame(beta, first.beta));
}

function isByBlock(beta: Rows, problem: Problem): boolean {
  return stiffnessBlocksOf(problem).every((block) => {
    const value = blockStiffness(beta, block);
    return beta
      .slice(block.first, block.first + block.size)
      .every((row, i) =>
        row.every((entry, j) => Math.abs(entry - (j === block.first + i ? value : 0)) <= 1e-9 * value),
      );
  });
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
      `The paper's parameters need a corridor, so the ${parameters} ones are learned instead.`,
  ];
  return notes.filter((note) => note !== false);
}
