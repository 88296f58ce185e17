/**
 * The part of the loss that depends on where the cloud goes: all the terms that a problem has, on one bridge.
 * It costs O(d³) per sampled time and group of pairs.
 *
 * Paper: J_path in section 5.
 */

import type { Bridge } from "../bridge/bridge.ts";
import type { Matrix } from "../linalg/matrix.ts";
import { sumOf } from "../linalg/sums.ts";
import type { Tape } from "../linalg/tape.ts";
import { zeros } from "../linalg/vector.ts";
import { batchesOf, weightedValues, type TimeSample } from "../metrics/time-samples.ts";
import type { AimedProblem } from "../objective.ts";
import type { LearningSettings } from "./settings.ts";
import type { Avoidance } from "./terms/clearance.ts";
import { LOSS_TERMS, type LossTermName } from "./terms/index.ts";
import type { LossPart } from "./terms/term.ts";
import { TimePanels } from "./terms/time-panels.ts";

export class PathLoss {
  readonly parts: readonly (LossPart & { readonly term: LossTermName })[];
  /** The current time samples of each part. */
  private samples: (readonly TimeSample[])[] = [];
  private batches: (TimeSample & { readonly part: number })[][] = [];

  constructor(problem: AimedProblem, settings: LearningSettings, avoidance?: Avoidance) {
    const panels = new TimePanels();
    this.parts = LOSS_TERMS.flatMap((term) =>
      term.partsOf({ problem, settings, panels, avoidance }).map((part) => ({ ...part, term: term.name })),
    );
  }

  /** Lets each part adapt its sampling to this bridge. Returns whether that changed the loss. */
  refineFor(bridge: Bridge): boolean {
    const samples = this.parts.map(({ sampler }) => sampler(bridge));
    if (samples.every((own, part) => own === this.samples[part])) return false;
    this.samples = samples;
    this.batches = batchesOf(
      bridge,
      samples.flatMap((own, part) => own.map((sample) => ({ ...sample, part }))),
    );
    return true;
  }

  /** What each part adds to the loss. */
  amountsOn(bridge: Bridge): number[] {
    return this.valuesOn(bridge).map((value, n) => value * this.parts[n].weight);
  }

  /**
   * Returns each part's unweighted value. If `tape` is given, the weighted sum of the values is also added to the
   * function that the tape differentiates.
   */
  valuesOn(bridge: Bridge, tape?: Tape): number[] {
    const values = zeros(this.parts.length);
    for (const batch of this.batches) {
      const compute = (): Matrix =>
        sumOf(
          weightedValues(bridge, batch).map((value, n) => {
            values[batch[n].part] += value.detached().value;
            return value.scale(this.parts[batch[n].part].weight);
          }),
        );
      if (tape) tape.addTerm(compute);
      else compute();
    }
    return values;
  }
}
