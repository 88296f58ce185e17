/**
 * Whether Euler's steps of length h are short enough for particles that follow the control of their own start. Three
 * ratios decide:
 *
 *     rate = h · the largest |eigenvalue| of κ Λ_k − σ        how much of the pull acts within one step
 *     blur = κ h / the target's smallest variance             how wide the last step's noise is
 *     growth = h · the largest eigenvalue of −κ Λ             how much the cloud must widen within one step
 *
 * The last Λ is that for the whole target as one Gaussian, so it counts the gaps between the endings too. It costs O(d³)
 * per interval and group of the target. `summed-check.ts` does the same job for the summed field.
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

/** Euler's step multiplies an offset by 1 − rate, so it overshoots above 1 and blows up at 2. */
export const RATE = { unstable: 1.9, stiff: 1, comfortable: 0.4, mergeable: 0.2 };
/** The last step makes the target's smallest variance too large by a share of about half the blur. */
const BLUR = { sharp: 0.5, comfortable: 0.1, mergeable: 0.3 };
/** The cloud's variance falls behind by a share of about half the growth. */
const GROWTH = { lagging: 0.25, comfortable: 0.1, mergeable: 0.2 };

const MOST_MERGED = 16;

/** A group whose weights are all zero steers no particle. */
const possibleGroups = ({ target }: Leg): Leg["target"] =>
  target.filter(({ weights }) => weights.some((weight) => weight > 0));

/** The variance of the noise in a leg's last step, of length h, over that of its endings, in the direction where this is greatest. */
export function stepBlurOf(leg: Leg, h: number): number {
  const { intervals } = leg.cascade;
  const noise = noiseMatrixOf(intervals[intervals.length - 1]).scale(h);
  return largest(
    possibleGroups(leg).flatMap(
      ({ covariance }) => symmetricSpectrum(covariance.cholesky().inverse().sandwich(noise).toRows()).values,
    ),
  );
}

/** Per interval, the greatest rate of its steps. */
function ratesOf(leg: Leg, lengths: Vector): number[] {
  const { cascade } = leg;
  const groups = possibleGroups(leg);
  // Within an interval Λ moves from its value at the end toward a steady one, so its first and last steps bound it.
  return cascade.intervals.map(({ kappa, sigma }, k) => {
    const afters = [
      cascade.suffixes[k],
      segmentAfter(cascade, Math.max(cascade.breaks[k + 1] - lengths[k], cascade.breaks[k])),
    ];
    const gains = afters.flatMap((after) => groups.map((group) => feedbackOf(group, after).Lambda));
    return largest(gains.map((Lambda) => rateOf(Lambda.scale(kappa.value).minus(sigma).scale(lengths[k]))));
  });
}

/** Per interval, the growth in its first step. */
function growthsOf(leg: Leg, lengths: Vector): number[] {
  const { cascade, target } = solveLeg({ ...leg, source: asMixture(leg.sourceMoments) }, asMixture(leg.targetMoments));
  return cascade.intervals.map(({ kappa }, k) => {
    const pull = feedbackOf(target[0], cascade.suffixes[k]).Lambda.scale(kappa.value * lengths[k]);
    // Past float64, the target is wider than the noise by a factor of 10¹⁶.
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

/** The norm bounds the spectral radius, and spares the eigenvalues when it is below `small`. */
export function rateOf(gain: Matrix, small = RATE.comfortable): number {
  const bound = gain.norm1();
  return bound < small ? bound : Number.isFinite(bound) ? spectralRadius(gain.toRows()) : Infinity;
}
