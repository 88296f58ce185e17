/** An error of a user's samples, together with the error that sampling noise alone would cause. */

import { sum, type Vector } from "../linalg/vector.ts";
import { weightedMoments } from "../sampling/sample-statistics.ts";

export interface Graded {
  readonly error: number;
  /** The average error of the same number of perfect samples. */
  readonly typical: number;
  /** Perfect samples exceed this about once in a thousand times, or less often. */
  readonly limit: number;
  readonly withinNoise: boolean;
}

export const graded = (error: number, typical: number, limit: number): Graded => ({
  error,
  typical,
  limit,
  withinNoise: error <= limit,
});

/**
 * Grades an error against the errors of several sets of perfect samples. The limit is their average, plus `deviations`
 * standard deviations, plus `slack`.
 */
export function gradedAgainst(error: number, perfectErrors: Vector, deviations: number, slack = 0): Graded {
  const typical = sum(perfectErrors) / perfectErrors.length;
  const variance = weightedMoments(perfectErrors.map((value) => [value])).covariance.value;
  return graded(error, typical, typical + deviations * Math.sqrt(variance) + slack);
}

/** Whether every test passes. Tests that do not apply are null or undefined, and are ignored. */
export const allWithinNoise = (tests: readonly (Graded | null | undefined)[]): boolean =>
  tests.every((test) => test?.withinNoise ?? true);
