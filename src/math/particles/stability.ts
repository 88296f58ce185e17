/**
 * Whether steps of length h are short enough for an integrator that follows the drift explicitly. Two ratios decide:
 *
 *     rate = h · the largest |eigenvalue| of κ Λ_k − σ        how much of the pull acts within one step
 *     blur = κ h / the target's smallest variance             how wide the last step's noise is
 *
 * It costs O(d³) per interval and group of the target.
 */

import type { Bridge } from "../bridge/bridge.ts";
import { segmentAfter } from "../bridge/cascade.ts";
import { feedbackOf } from "../bridge/feedback.ts";
import { spectralRadius, symmetricSpectrum } from "../linalg/eigen.ts";
import type { Matrix } from "../linalg/matrix.ts";
import { largest, smallest } from "../linalg/vector.ts";
import type { StabilityWarning } from "./integrator.ts";
import { timeGridOf } from "./time-grid.ts";

/** Euler's step multiplies an offset by 1 − rate, so it overshoots above 1 and blows up at 2. */
const RATE = { unstable: 1.9, stiff: 1, comfortable: 0.4, mergeable: 0.2 };
/** The last step makes the target's smallest variance too large by a share of about half the blur. */
const BLUR = { sharp: 0.5, comfortable: 0.1, mergeable: 0.3 };

/** A group whose weights are all zero steers no particle. */
const possibleGroups = ({ target }: Bridge): Bridge["target"] =>
  target.filter(({ weights }) => weights.some((weight) => weight > 0));

/** The variance of the last step's noise, over the target's smallest variance. */
export function stepBlurOf(bridge: Bridge, steps: number): number {
  const { breaks, intervals } = bridge.cascade;
  const [before, end] = timeGridOf(breaks, steps).times.slice(-2);
  const narrowest = smallest(
    possibleGroups(bridge).map(({ covariance }) => symmetricSpectrum(covariance.toRows()).values[0]),
  );
  return (intervals[intervals.length - 1].kappa.value * (end - before)) / narrowest;
}

interface ExplicitMethod {
  /** The integrator's label, for the warning to carry. */
  readonly label: string;
  /**
   * Whether a step evaluates the drift at its end as well as at its start. The last step then meets Λ at the horizon,
   * which is far larger than one step earlier if the target is narrow.
   */
  readonly evaluatesAtEnd: boolean;
}

/** Per interval, the greatest rate of its steps. */
function ratesOf(bridge: Bridge, steps: number, evaluatesAtEnd: boolean): number[] {
  const { cascade } = bridge;
  const { times, firstSteps } = timeGridOf(cascade.breaks, steps);
  const groups = possibleGroups(bridge);
  const stepOf = (k: number): number => times[firstSteps[k] + 1] - times[firstSteps[k]];

  // Within an interval Λ moves from its value at the end toward a steady one, so its first and last steps bound it.
  return cascade.intervals.map(({ kappa, sigma }, k) => {
    const lastEvaluated = times[firstSteps[k + 1] - (evaluatesAtEnd ? 0 : 1)];
    const afters = [cascade.suffixes[k], segmentAfter(cascade, lastEvaluated)];
    const gains = afters.flatMap((after) => groups.map((group) => feedbackOf(group, after).Lambda));
    return largest(gains.map((Lambda) => rateOf(Lambda.scale(kappa.value).minus(sigma).scale(stepOf(k)))));
  });
}

/** How many steps may be taken as one, while the path stays within a tenth or so of the cloud's width of where it was. */
export function mergeableSteps(bridge: Bridge, steps: number): number {
  return Math.min(RATE.mergeable / largest(ratesOf(bridge, steps, false)), BLUR.mergeable / stepBlurOf(bridge, steps));
}

export function checkExplicitSteps(
  bridge: Bridge,
  steps: number,
  { label, evaluatesAtEnd }: ExplicitMethod,
): StabilityWarning | null {
  const rates = ratesOf(bridge, steps, evaluatesAtEnd);
  const rate = largest(rates);
  const last = rates.length - 1;
  const blur = stepBlurOf(bridge, steps);

  const stepsNeeded = Math.ceil(
    Math.max(steps, rates.length) * Math.max(rate / RATE.comfortable, blur / BLUR.comfortable),
  );
  const warning = { integrator: label, interval: rates.indexOf(rate), stepsNeeded };
  if (rate > RATE.unstable) return { ...warning, kind: "unstable" };
  if (blur > BLUR.sharp) return { ...warning, kind: "sharp", interval: last };
  return rate > RATE.stiff ? { ...warning, kind: "stiff" } : null;
}

/** The norm bounds the spectral radius, and spares the eigenvalues when the step is plainly small. */
function rateOf(gain: Matrix): number {
  const bound = gain.norm1();
  return bound < RATE.comfortable ? bound : spectralRadius(gain.toRows());
}
