import { hasCostsOrAims, Learner, type Learning } from "../math/learning/learner.ts";
import { stiffnessBlocksOf } from "../math/learning/parameters/free.ts";
import { RiskLearner } from "../math/learning/risk-learner.ts";
import type { LearningSettings } from "../math/learning/settings.ts";
import { symmetricSpectrum } from "../math/linalg/eigen.ts";
import { Matrix } from "../math/linalg/matrix.ts";
import { largest, type Rows } from "../math/linalg/vector.ts";
import { blockStiffness, dimensionOf, legEndsOf, legIndexAt, noiseSizeOf, type Protocol } from "../math/model.ts";
import { statesRisk } from "../math/objective.ts";
import { timeTextOf } from "./data-clock.ts";
import { brief, counted, InputError, messageOf } from "./input-error.ts";
import { checkLegSize, LIMITS } from "./limits.ts";
import { isSame, type Problem } from "./problem.ts";

/**
 * Creates a learner, or throws an `InputError` that says why this problem cannot be learned. See `Learner` for `from`.
 */
export function learnerFor(problem: Problem, from?: Protocol): Learning {
  checkLearnable(problem);
  const learner = new (statesRisk(problem) ? RiskLearner : Learner)(problem, learningSettingsOf(problem), from);
  if (learner.usable) return learner;
  const hasDrift =
    problem.learning.learnSigma || problem.protocol.intervals.some(({ sigma }) => sigma.flat().some(Boolean));
  const remedy = hasDrift ? "Weaken the drift σ" : "Bring the stiffness β, the noise κ and the variances closer to 1";
  throw new InputError(
    ["learning"],
    "starts from a protocol that is too extreme to compute in float64",
    `${remedy}, or tighten the bounds`,
  );
}

/**
 * The learning settings that take effect. The paper's parameters are defined relative to a corridor, so a problem
 * without a corridor uses the parameters "blocks" or "free" instead.
 */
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
      "cannot be used in learning, because the source would change along with the protocol",
      "Start from a point or a mixture",
    );
  if (problem.coupling === "schrodinger") {
    throw new InputError(
      ["The Schrödinger coupling"],
      "cannot be used in learning, because the start and the end that it reaches would change along with the protocol",
      "Learn under the matched coupling, and then choose the Schrödinger coupling again",
    );
  }
  if (!hasSomethingToLearn(problem)) {
    throw new InputError(
      ["objective"],
      "has no corridor, obstacle or aim, so there is nothing to learn",
      "Add one of these, or set learning.effortWeight or learning.potentialWeight above 0",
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

/** The message of the error that `checkLearnable` would throw, or undefined if the problem can be learned. */
export function whyNotLearnable(problem: Problem): string | undefined {
  try {
    checkLearnable(problem);
    return undefined;
  } catch (error) {
    return messageOf(error);
  }
}

/**
 * An ending with less weight than this does not count for commitment. It is never sampled, and its weight is lost in
 * the rounding of the other weights.
 */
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
    const cause = `has ${counted(count, "interval")}, and learning in dimension ${d} allows at most ${brief(most)}`;
    throw new InputError(["The protocol"], cause, "Use fewer intervals");
  }
  const own = { paper: 2, guides: d, blocks: d + stiffnessBlocksOf(problem).length, free: d + d * d }[parameters];
  const total = count * (own + (learnSigma ? d * d : 0) + (learnKappa ? 1 : 0));
  if (total > LIMITS.parameters) {
    const cause = `would adjust ${counted(total, "parameter")}, and the limit is ${brief(LIMITS.parameters)}`;
    throw new InputError(
      ["Learning"],
      cause,
      'Use fewer intervals, or set learning.parameters to "blocks" or "guides" and do not learn the drift σ',
    );
  }
  if (d > 2 && source.kind === "mixture")
    checkLegSize(source.components.length, target.components.length, d, ["learning"]);
}

/** The greatest eigenvalue of any β. */
export const stiffestOf = ({ intervals }: Protocol): number =>
  largest(intervals.flatMap(({ beta }) => symmetricSpectrum(beta).values));

/**
 * Whether any β has an eigenvalue above `bound`. The norm is an upper bound on the eigenvalues, so testing it first
 * usually avoids computing the eigenvalues of hundreds of matrices.
 */
export const isStifferThan = ({ intervals }: Protocol, bound: number): boolean =>
  intervals.some(
    ({ beta }) => Matrix.fromRows(beta).norm1() > bound && largest(symmetricSpectrum(beta).values) > bound,
  );

/**
 * Notes that tell the user if learning must change a stiffness, drift or noise before it starts, or cannot have any
 * effect.
 */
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
      ([name, is]) =>
        is &&
        `In some intervals the ${name} lies outside its bounds, so learning starts from the nearest allowed value.`,
    ),
    parameters === "blocks" &&
      !intervals.every(({ beta }) => isByBlock(beta, problem)) &&
      "In some intervals the stiffness β is not one number per block, so learning starts from the mean of each block's diagonal.",
    parameters === "guides" &&
      intervals.every(({ beta }) => beta.flat().every((entry) => entry === 0)) &&
      "The stiffness β is zero throughout, so the guide points have no effect. Learn the stiffness too.",
  ];
  return notes.filter((note) => note !== false);
}

/**
 * Whether learning would change this protocol merely because of the penalty on differences in stiffness between
 * intervals.
 */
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
      `The paper's parameters need a corridor, so the parameters "${parameters}" are learned instead.`,
  ];
  return notes.filter((note) => note !== false);
}
