/**
 * Grades a solver's coupling, that is, which start it joins to which end. The tests of `sample-errors.ts` are applied
 * to the concatenated points (start, end), in 2d dimensions. The covariance between start and end gets its own test,
 * because the errors of the two marginals would hide its error. The cost is four times that of grading the samples of
 * one time.
 */

import type { Leg } from "../bridge/leg.ts";
import { weightsOf } from "../bridge/mixture.ts";
import { jointLawOf } from "../bridge/pairs.ts";
import { Matrix } from "../linalg/matrix.ts";
import { norm, range, sum, type Vector } from "../linalg/vector.ts";
import type { Ends } from "../sampling/coupling-draws.ts";
import { meanOfRows } from "../sampling/sample-statistics.ts";
import { conditionalUvp, type StartWithEnds } from "./conditional-error.ts";
import { gradedAgainst, type Graded } from "./graded.ts";
import { compareWithLaws, REPLICAS, type Comparison, type Sample } from "./perfect-samples.ts";
import { errorsIn, type SampleErrors } from "./sample-errors.ts";

export interface CouplingErrors {
  /** The errors of the concatenated points (start, end). Null if there is only one start. */
  readonly joint: SampleErrors | null;
  /**
   * The Frobenius error of Cov(end, start), after whitening both the starts and the ends. Null if the source is a
   * point, or there is only one start.
   */
  readonly crossCovariance: Graded | null;
  /** The error in the distribution of the end given the start. It needs a submission with several ends per start. */
  readonly conditionalUvp?: Graded;
}

const DEVIATIONS = 5;
/**
 * Starts count as repeated if at least this fraction of the rows repeat an earlier start. A few starts may be equal
 * only because of rounding.
 */
const REPEATED_SHARE = 0.01;

function groupedByStart({ starts, ends }: Ends): StartWithEnds[] {
  const groups = new Map<string, { start: Vector; ends: Vector[] }>();
  starts.forEach((start, n) => {
    const key = start.join();
    if (!groups.get(key)?.ends.push(ends[n])) groups.set(key, { start, ends: [ends[n]] });
  });
  return [...groups.values()];
}

/**
 * Keeps only the first pair for each distinct start, because pairs that share a start are not independent draws. If the
 * source is made of points, repeated starts are expected, and all pairs are kept.
 */
export function independentDraws(leg: Leg, given: Ends): Ends {
  if (!leg.hasInitialDensity) return given;
  const groups = groupedByStart(given);
  return { starts: groups.map(({ start }) => start), ends: groups.map(({ ends }) => ends[0]) };
}

export function couplingErrors(leg: Leg, given: Ends): CouplingErrors {
  const { starts, ends } = independentDraws(leg, given);
  const law = {
    mixture: jointLawOf(leg.significantPairs),
    hasDensity: leg.hasInitialDensity,
    modeWeights: leg.hasInitialDensity && leg.targetCount > 1 ? weightsOf(leg.target) : undefined,
  };
  const points = starts.map((start, n) => [...start, ...ends[n]]);
  const comparison = points.length > 1 ? compareWithLaws([{ points, law: () => law }]) : null;
  const repeated = groupedByStart(given).filter(({ ends }) => ends.length > 1);
  const isRepeated = sum(repeated.map(({ ends }) => ends.length - 1)) >= REPEATED_SHARE * given.starts.length;
  return {
    joint: comparison && errorsIn(comparison),
    crossCovariance: comparison && leg.hasRandomStart ? crossCovarianceError(leg, comparison) : null,
    ...(isRepeated && { conditionalUvp: conditionalUvp(leg, repeated) }),
  };
}

function crossCovarianceError(leg: Leg, { given, perfect, setSize, moments }: Comparison): Graded {
  const d = leg.sourceMoments.mean.rows;
  // A source of a few points may have a singular covariance, so a tiny multiple of the identity is added.
  const [whitenStart, whitenEnd] = [leg.sourceMoments, leg.targetMoments].map(({ covariance }) =>
    covariance
      .plusIdentity(1e-9 * moments.covariance.trace())
      .cholesky()
      .inverse(),
  );
  const errorOf = (set: readonly Sample[]): number => {
    const points = set.map(({ x }) => x);
    const centred = Matrix.fromColumns(points).outerSum(Matrix.column(meanOfRows(points)).scale(-1));
    const [starts, ends] = [0, d].map((top) => centred.block(top, 0, d, set.length));
    const error = ends
      .times(starts.T)
      .scale(1 / (set.length - 1))
      .minus(moments.covariance.block(d, 0, d, d));
    return norm(whitenEnd.times(error).times(whitenStart.T).toList());
  };
  const shrink = Math.sqrt(setSize / given.length);
  const noise = range(REPLICAS).map((n) => shrink * errorOf(perfect.slice(n * setSize, (n + 1) * setSize)));
  return gradedAgainst(errorOf(given), noise, DEVIATIONS);
}
