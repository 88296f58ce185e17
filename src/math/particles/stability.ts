import type { Bridge } from "../bridge/bridge.ts";
import { segmentAfter } from "../bridge/cascade.ts";
import { feedbackOf } from "../bridge/feedback.ts";
import { spectralRadius, symmetricSpectrum } from "../linalg/eigen.ts";
import type { Matrix } from "../linalg/matrix.ts";
import { largest, smallest } from "../linalg/vector.ts";
import { timeGridOf } from "./time-grid.ts";

/** Why Euler–Maruyama would mislead on this grid. */
export interface EulerTrouble {
  /** `unstable`: paths blow up. `stiff`: steps overshoot the pull. `sharp`: the last step's noise blurs the target. */
  readonly kind: "unstable" | "stiff" | "sharp";
  /** The interval at fault. */
  readonly interval: number;
  /** About how many steps would be enough. */
  readonly stepsNeeded: number;
}

/** Of h times the fastest rate. Euler blows up at 2, and above 1 each step overshoots. */
const RATE = { unstable: 1.9, stiff: 1, comfortable: 0.4 };
/** Of κ h over the target's smallest variance, to which the last step adds about half of κ h. */
const BLUR = { sharp: 0.5, comfortable: 0.1 };

const possibleFamilies = ({ target }: Bridge): Bridge["target"] =>
  target.filter(({ weights }) => weights.some((weight) => weight > 0));

/** The variance of the last step's noise, over the target's smallest variance. */
export function stepBlur(bridge: Bridge, steps: number): number {
  const { breaks, intervals } = bridge.cascade;
  const [before, end] = timeGridOf(breaks, steps).times.slice(-2);
  const narrowest = smallest(
    possibleFamilies(bridge).map(({ covariance }) => symmetricSpectrum(covariance.toRows()).values[0]),
  );
  return (intervals[intervals.length - 1].kappa.value * (end - before)) / narrowest;
}

export function eulerTrouble(bridge: Bridge, steps: number): EulerTrouble | null {
  const { cascade } = bridge;
  const { times, firstSteps } = timeGridOf(cascade.breaks, steps);
  const families = possibleFamilies(bridge);
  const stepOf = (k: number): number => times[firstSteps[k] + 1] - times[firstSteps[k]];

  // Within an interval the gain relaxes from its value at the end to the stationary one, so the two ends bound it.
  const rates = cascade.intervals.map(({ kappa, sigma }, k) => {
    const afters = [cascade.suffixes[k], segmentAfter(cascade, times[firstSteps[k + 1] - 1])];
    const gains = afters.flatMap((after) => families.map((family) => feedbackOf(family, after).Lambda));
    return largest(gains.map((Lambda) => rateOf(Lambda.scale(kappa.value).minus(sigma).scale(stepOf(k)))));
  });
  const rate = largest(rates);
  const last = cascade.intervals.length - 1;
  const blur = stepBlur(bridge, steps);

  const stepsNeeded = Math.ceil((times.length - 1) * Math.max(rate / RATE.comfortable, blur / BLUR.comfortable));
  if (rate > RATE.unstable) return { kind: "unstable", interval: rates.indexOf(rate), stepsNeeded };
  if (blur > BLUR.sharp) return { kind: "sharp", interval: last, stepsNeeded };
  return rate > RATE.stiff ? { kind: "stiff", interval: rates.indexOf(rate), stepsNeeded } : null;
}

/** The norm bounds the spectral radius, and spares the eigenvalues when the step is plainly small. */
function rateOf(gain: Matrix): number {
  const bound = gain.norm1();
  return bound < RATE.comfortable ? bound : spectralRadius(gain.toRows());
}
