/**
 * Whether Euler's steps of length h are short enough for particles that follow the control of their own start. Three
 * ratios decide:
 *
 *     rate = h · the largest |eigenvalue| of κ Λ_k − σ        how much of the pull acts within one step
 *     blur = κ h / the target's smallest variance             how wide the last step's noise is
 *     growth = h · the largest eigenvalue of −κ Λ             how much the cloud must widen within one step
 *
 * In `growth`, Λ is computed with the whole target treated as one Gaussian, so that the distances between the endings
 * count as width. The check costs O(d³) per interval and group of the target. `summed-check.ts` does the same job for
 * the summed field.
 */

import { segmentAfter } from "../bridge/cascade.ts";
import { feedbackOf } from "../bridge/feedback.ts";
import { solveLeg, type Leg } from "../bridge/leg.ts";
import { asMixture } from "../bridge/mixture.ts";
import { noiseMatrixOf } from "../bridge/noise.ts";
import { spectralRadius, symmetricSpectrum } from "../linalg/eigen.ts";
import type { Matrix } from "../linalg/matrix.ts";
import { largest, type Vector } from "../linalg/vector.ts";
import type { StepCheck } from "../stepping/scheme.ts";
import { stepLengthsOf } from "../stepping/time-grid.ts";

/**
 * Thresholds for the rate, which is the step length times the strength of the pull. An Euler step multiplies a
 * particle's offset by 1 − rate, so it overshoots when the rate exceeds 1 and blows up when it exceeds 2.
 */
export const RATE = { unstable: 1.9, stiff: 1, comfortable: 0.4, mergeable: 0.2 };
/**
 * Thresholds for the blur, which is the variance of the last step's noise divided by the target's smallest variance.
 * That target variance comes out too large by a fraction of about half the blur.
 */
const BLUR = { sharp: 0.5, comfortable: 0.1, mergeable: 0.3 };
/**
 * Thresholds for the growth, which is the fraction by which the cloud must widen within one step. The simulated
 * variance comes out too small by a fraction of about half the growth.
 */
const GROWTH = { lagging: 0.25, comfortable: 0.1, mergeable: 0.2 };

const MOST_MERGED = 16;

/** The groups of the target that have a positive weight. The other groups steer no particle. */
const possibleGroups = ({ target }: Leg): Leg["target"] =>
  target.filter(({ weights }) => weights.some((weight) => weight > 0));

/**
 * The variance of the noise in a leg's last step, of length h, divided by the variance of an ending. Returns the
 * largest such ratio over all endings and directions.
 */
export function stepBlurOf(leg: Leg, h: number): number {
  const { intervals } = leg.cascade;
  const noise = noiseMatrixOf(intervals[intervals.length - 1]).scale(h);
  return largest(
    possibleGroups(leg).flatMap(
      ({ covariance }) => symmetricSpectrum(covariance.cholesky().inverse().sandwich(noise).toRows()).values,
    ),
  );
}

/** For each interval, the largest rate (step length times strength of the pull) among its steps. */
function ratesOf(leg: Leg, lengths: Vector): number[] {
  const { cascade } = leg;
  const groups = possibleGroups(leg);
  // Going back from the end of an interval, the gain Λ moves toward a steady value, so it is enough to check the
  // interval's first and last steps.
  return cascade.intervals.map(({ kappa, sigma }, k) => {
    const afters = [
      cascade.suffixes[k],
      segmentAfter(cascade, Math.max(cascade.breaks[k + 1] - lengths[k], cascade.breaks[k])),
    ];
    const gains = afters.flatMap((after) => groups.map((group) => feedbackOf(group, after).Lambda));
    return largest(gains.map((Lambda) => rateOf(Lambda.scale(kappa.value).minus(sigma).scale(lengths[k]))));
  });
}

/** For each interval, the fraction by which the cloud must widen during the interval's first step. */
function growthsOf(leg: Leg, lengths: Vector): number[] {
  const { cascade, target } = solveLeg({ ...leg, source: asMixture(leg.sourceMoments) }, asMixture(leg.targetMoments));
  return cascade.intervals.map(({ kappa }, k) => {
    const pull = feedbackOf(target[0], cascade.suffixes[k]).Lambda.scale(kappa.value * lengths[k]);
    // If the gain is not finite, the target is too wide relative to the noise for float64, so report a growth of 10¹⁶.
    return Number.isFinite(pull.norm1()) ? Math.max(-symmetricSpectrum(pull.toRows()).values[0], 0) : 1e16;
  });
}

export function checkOwnStartSteps(leg: Leg, steps: number): StepCheck {
  const lengths = stepLengthsOf(leg.cascade.breaks, steps);
  const last = lengths.length - 1;
  const rates = ratesOf(leg, lengths);
  const growths = growthsOf(leg, lengths);
  const rate = largest(rates);
  const growth = largest(growths);
  const blur = stepBlurOf(leg, lengths[last]);

  const excess = Math.max(rate / RATE.comfortable, blur / BLUR.comfortable, growth / GROWTH.comfortable);
  const stepsNeeded = Math.ceil(Math.max(steps, lengths.length) * excess);
  const faults = [
    [rate > RATE.unstable, "unstable", rates.indexOf(rate)],
    [blur > BLUR.sharp, "sharp", last],
    [growth > GROWTH.lagging, "spread", growths.indexOf(growth)],
    [rate > RATE.stiff, "stiff", rates.indexOf(rate)],
  ] as const;
  const found = faults.find(([applies]) => applies);
  return {
    fault: found ? { kind: found[1], interval: found[2], stepsNeeded } : null,
    mergeable: Math.min(RATE.mergeable / rate, BLUR.mergeable / blur, GROWTH.mergeable / growth, MOST_MERGED),
  };
}

/**
 * The spectral radius of `gain`. If the matrix's norm, which is an upper bound, is below `small`, the norm is returned
 * instead, to avoid computing eigenvalues.
 */
export function rateOf(gain: Matrix, small = RATE.comfortable): number {
  const bound = gain.norm1();
  return bound < small ? bound : Number.isFinite(bound) ? spectralRadius(gain.toRows()) : Infinity;
}
