/**
 * The terms of the loss that depend on where the cloud goes. Each is written on matrices alone, so its gradient comes
 * from the tape and needs no code. The penalties on the parameters themselves belong to their groups, in
 * `parameters.ts`.
 *
 * Paper: J_path in section 5.
 */

import type { Transport } from "../bridge/marginal.ts";
import type { Matrix } from "../linalg/matrix.ts";
import type { Vector } from "../linalg/vector.ts";
import { corridorLossOf } from "../metrics/corridor-loss.ts";
import { obstacleOverlaps, obstacleSampling } from "../metrics/obstacles.ts";
import type { Objective } from "../objective.ts";
import type { LearningSettings } from "./settings.ts";

export interface LossTerm<Name extends string = string> {
  /** Its field in `Losses`, and so in the history that learning returns. */
  readonly name: Name;
  /** Sets the term up for one run of learning. */
  prepare(objective: Objective, settings: LearningSettings): PreparedTerm;
}

export interface PreparedTerm {
  /** The loss gains Σ weight · value, where each value is 1 × 1. There are none if the objective lacks this term. */
  parts(transport: Transport): { readonly value: Matrix; readonly weight: number }[];
  /** For a term that samples time: samples more finely if this protocol needs it, and returns whether it did. */
  refine?(transport: Transport): boolean;
}

const corridorTerm: LossTerm<"corridor"> = {
  name: "corridor",
  prepare: ({ corridor }, { corridorWeight }) => ({
    parts: (transport) => (corridor ? [{ value: corridorLossOf(transport, corridor), weight: corridorWeight }] : []),
  }),
};

const obstacleTerm: LossTerm<"obstacles"> = {
  name: "obstacles",
  prepare({ obstacles = [] }) {
    if (obstacles.length === 0) return { parts: () => [] };
    let samples: Vector = [];
    return {
      parts: (transport) =>
        obstacleOverlaps(transport, obstacles, samples).map((value, i) => ({ value, weight: obstacles[i].weight })),
      refine(transport) {
        const before = samples;
        samples = obstacleSampling(transport, obstacles, before);
        return samples.some((count, k) => count !== before[k]);
      },
    };
  },
};

export const LOSS_TERMS = [corridorTerm, obstacleTerm];

export type LossTermName = (typeof LOSS_TERMS)[number]["name"];
