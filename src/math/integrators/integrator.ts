/** What a way of stepping particles must provide. It knows nothing of couplings or mixtures: it sees only a `Process`. */

import type { Process } from "../fields/field.ts";
import type { ProcessChoice } from "../fields/index.ts";
import type { Scheme, StepFault } from "../stepping/scheme.ts";

export interface Integrator<Name extends string = string> extends ProcessChoice {
  /** In problem files, in `--integrator` and in the library. */
  readonly name: Name;
  /** On screen. It is capitalised only if it is a proper name. */
  readonly label: string;
  /** Its error in any average falls as h to this power, which a test checks. Infinity if it has no step error. */
  readonly weakOrder: number;
  /** How often one step evaluates a field at a particle. */
  readonly evaluations: number;
  /** Set for a sampler of diffusion models. Its steps ignore the breaks, and it fixes its own noise. */
  readonly isSampler?: boolean;
  schemeFor(process: Process, steps: number): Scheme;
}

export const hasStepError = ({ weakOrder }: Integrator): boolean => weakOrder < Infinity;

export interface StabilityWarning extends StepFault {
  /** The label of the integrator, for messages. */
  readonly integrator: string;
}

/** What a stability warning is about, as the start of a sentence. */
export function coarsenessOf({ kind, integrator, interval }: StabilityWarning): string {
  const where = `in interval ${interval + 1}`;
  const reasons = {
    unstable: `the pull ${where}`,
    stiff: `the pull ${where}`,
    sharp: "so narrow a target",
    few: `so short a leg ${where}`,
    lagging: `so fast a turn with so little noise, ${where}`,
    spread: `how fast the cloud must open out ${where}`,
  };
  return `${integrator}'s steps are too coarse for ${reasons[kind]}`;
}
