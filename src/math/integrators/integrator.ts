/**
 * The interface of a time-stepping method. An integrator sees only a `Process`, and knows nothing about couplings or
 * mixtures.
 */

import type { Process } from "../fields/field.ts";
import type { ProcessChoice } from "../fields/index.ts";
import type { Scheme, StepFault } from "../stepping/scheme.ts";

export interface Integrator<Name extends string = string> extends ProcessChoice {
  /** The identifier that is used in problem files, in `--integrator` and in the library. */
  readonly name: Name;
  /** The name that is shown on screen. It is capitalised only if it is a proper name. */
  readonly label: string;
  /**
   * The error in any average over the particles shrinks as the step length to this power, which a test checks. It is
   * Infinity for a method that has no step error.
   */
  readonly weakOrder: number;
  /** How many times one step evaluates a field for each particle. */
  readonly evaluations: number;
  /**
   * True for a sampler of diffusion models, such as DDIM. A sampler's steps ignore the protocol's breaks, and the
   * sampler decides how much noise to add.
   */
  readonly isSampler?: boolean;
  schemeFor(process: Process, steps: number): Scheme;
}

export const hasStepError = ({ weakOrder }: Integrator): boolean => weakOrder < Infinity;

export interface StabilityWarning extends StepFault {
  /** The label of the integrator, for messages. */
  readonly integrator: string;
}

/** Describes why the steps are too coarse. The text has no full stop, so that the caller can continue the sentence. */
export function coarsenessOf({ kind, integrator, interval }: StabilityWarning): string {
  const where = `in interval ${interval + 1}`;
  const reasons = {
    unstable: `the pull ${where}`,
    stiff: `the pull ${where}`,
    sharp: "so narrow a target",
    few: `so short a leg ${where}`,
    lagging: `a fast turn with little noise ${where}`,
    spread: `how fast the cloud must widen ${where}`,
  };
  return `${integrator}'s steps are too coarse for ${reasons[kind]}`;
}
