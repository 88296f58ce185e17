import type { Matrix } from "../linalg/matrix.ts";
import { softmax, zeros, type Vector } from "../linalg/vector.ts";
import { sizeOf, type Family, type Mixture } from "./mixture.ts";

const LOG_TWO_PI = Math.log(2 * Math.PI);

/** The log of a Gaussian's density at its mean. */
export function logPeak(covariance: Matrix): number {
  return -(covariance.rows * LOG_TWO_PI + covariance.logDeterminant().value) / 2;
}

interface WhitenedFamily extends Family {
  readonly whiten: Matrix;
  readonly whiteMeans: Matrix;
  readonly levels: number[];
}

export interface Posterior {
  readonly logDensity: number;
  /** Each component's share of the density, in the order of the components. */
  readonly shares: number[];
}

/** Prepares a mixture with positive definite covariances for many points: O(d²) per family and O(d) per member. */
export function posteriorOf(mixture: Mixture): (point: Vector) => Posterior {
  const logits = new Array<number>(sizeOf(mixture));
  const families = mixture.map((family): WhitenedFamily => {
    const whiten = family.covariance.cholesky().inverse();
    const peak = logPeak(family.covariance);
    const levels = family.weights.map((weight) => Math.log(weight) + peak);
    return { ...family, whiten, whiteMeans: whiten.times(family.means), levels };
  });
  return (point) => {
    for (const { whiten, whiteMeans, levels, members } of families) {
      const white = whiten.apply(point);
      for (let column = 0; column < members.length; column++) {
        let distance = 0;
        for (let i = 0; i < white.length; i++) distance += (white[i] - whiteMeans.at(i, column)) ** 2;
        logits[members[column]] = levels[column] - distance / 2;
      }
    }
    const { shares, logTotal } = softmax(logits);
    return { logDensity: logTotal, shares };
  };
}

/** Adds up the shares of a marginal's components i · M + k over the starts i. */
export function sharesByTarget(shares: Vector, targetCount: number): number[] {
  const totals = zeros(targetCount);
  for (let pair = 0; pair < shares.length; pair++) totals[pair % targetCount] += shares[pair];
  return totals;
}

export function responsibilitiesOf(marginal: Mixture, targetCount: number): (point: Vector) => number[] {
  const posterior = posteriorOf(marginal);
  return (point) => sharesByTarget(posterior(point).shares, targetCount);
}
